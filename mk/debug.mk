.PHONY: bless tutorial-gtkwave

bless: ## Rewrite the golden files from today's product: cycle counts, the docs' listings and diagrams, the scripts' expected files, the page's types
	BFCPU_BLESS=1 go test ./sim ./cmd/bfcpu ./web/internal/lab -count 1

tutorial-gtkwave: ## Retake the tutorial's picture of GTKWave
	work=$$(mktemp -d) && trap 'rm -rf "$$work"' EXIT && \
	go run ./cmd/bfcpu run -O1 -e '++[>+++<-]>.' --vcd "$$work/six.vcd" >/dev/null && \
	scripts/screenshot-gtkwave.sh "$$work/six.gtkw" docs/img/tutorial-gtkwave.png
