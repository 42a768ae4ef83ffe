.PHONY: asm-spellings asm-corpus asm-compiled asm-soak asm-mutation asm-bench

asm-corpus: ## Run the whole corpus on the instruction-level model of each core, and print commands a cycle
	go test ./asm -run TestCorpusOnTheModel -v -timeout 30m -corpus

asm-compiled: ## Run six compiled programs, from BFCPU_COMPILED or ../shared/compiled, and print their cycles
	go test ./asm -run TestCompiledPrograms -v -count 1

asm-spellings: ## Try each spelling of division and comparison on all 8-bit operands, in every layout
	go test ./asm -run TestSpellings -timeout 30m -every-operand

asm-soak: ## Check the optimiser on a million random programs (SEED=n for others) and all small ones
	go test ./asm/internal/opt -timeout 2h -programs 500000 -parts 5 -seed $(or $(SEED),1)
	go test ./asm -run TestRandom -timeout 2h -programs 500000 -seed $(or $(SEED),1)

asm-mutation: ## Count the faults planted in the optimiser that its tests find, in a sample (SEED=n, SAMPLE=n or 0 for all, ONLY=regexp)
	go test ./asm/internal/opt -run TestGenerators -v -timeout 2h -mutants '$(or $(ONLY),.)' -sample $(or $(SAMPLE),100) -seed $(or $(SEED),1)

asm-bench: ## Time the assembler on huge sources of many shapes (MB=n, default 2)
	go test ./asm -run '^$$' -bench Assemble -benchtime 1x -timeout 30m -megabytes $(or $(MB),2)
