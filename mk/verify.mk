.PHONY: fast-forward-soak corpus corpus-check soak mutation

corpus-check: ## Check the digests of the corpus, in CORPUS or ../shared/corpus
	go test ./internal/testing/testenv -run TestCorpusHasItsDigests -v -count 1

corpus: corpus-ref ## Run the whole corpus on the processor and on the interpreter
	go test ./sim -run TestCorpus -v -long -timeout 1h

soak: ## Run a million random programs, from SEED, on both cores or on CORE=scalar or wide
	go test ./sim/internal/verify -run TestRandom -v -timeout 0 -programs 1000000 -seed $(or $(SEED),1) -core '$(CORE)'

fast-forward-soak: ## Fast-forward 100,000 random programs from SEED, with hand-overs at random places, beside the netlist alone
	go test ./sim/internal/verify -run TestFastForward -v -timeout 0 -fast-forwards 100000 -seed $(or $(SEED),1) -core '$(CORE)'

mutation: hdl-tools ## Plant faults in the netlist, and count how many the tests catch
	go test ./sim/internal/verify -run TestMutants/scalar -v -timeout 1h -mutants 400 -seed $(or $(SEED),1)
	go test ./sim/internal/verify -run TestMutants/wide -v -timeout 1h -mutants 150 -seed $(or $(SEED),1)
