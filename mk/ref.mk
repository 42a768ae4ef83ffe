.PHONY: corpus-ref

corpus-ref: ## Run the whole corpus on the reference interpreter
	go test ./sim/ref -run TestCorpus -v -long
