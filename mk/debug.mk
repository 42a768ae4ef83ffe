.PHONY: tutorial tutorial-gtkwave

tutorial: ## Redraw the tutorial's diagrams and debugger picture, and refresh the listings that the docs quote
	go test ./cmd/bfcpu -run '^TestTutorial' -count 1 -redraw

tutorial-gtkwave: ## Retake the tutorial's picture of GTKWave
	work=$$(mktemp -d) && trap 'rm -rf "$$work"' EXIT && \
	go run ./cmd/bfcpu run -O1 -e '++[>+++<-]>.' --vcd "$$work/six.vcd" >/dev/null && \
	scripts/screenshot-gtkwave.sh "$$work/six.gtkw" docs/img/tutorial-gtkwave.png
