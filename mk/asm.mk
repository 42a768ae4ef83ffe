.PHONY: asm-corpus asm-soak asm-bench

asm-corpus: ## Run the whole corpus on the word-level model, and print commands a cycle
	go test ./asm -run TestCorpusOnTheModel -v -timeout 30m -corpus

asm-soak: ## Check the optimiser on a million random programs (SEED=n for others)
	go test ./asm/internal/opt -timeout 2h -programs 1000000 -seed $(or $(SEED),1)
	go test ./asm -run TestRandom -timeout 2h -programs 1000000 -seed $(or $(SEED),1)

asm-bench: ## Time the assembler on huge sources of many shapes (MB=n, default 2)
	go test ./asm -run '^$$' -bench Assemble -benchtime 1x -timeout 30m -megabytes $(or $(MB),2)
