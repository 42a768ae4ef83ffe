.PHONY: corpus-ref bench-ref

corpus-ref: ## Run the whole corpus on the reference interpreter
	go test ./sim/ref -run TestCorpus -v -long

bench-ref: ## Time bfcpu ref against a run-length interpreter in C
	go test ./sim/ref -run '^$$' -bench AgainstC -benchtime 1x
