.PHONY: bench

PARTS ?= .

bench: build test-tools ## Measure every figure in docs/performance.md, or only PARTS, and draw the chart
	go test ./bench/figures -v -run '^$$' -bench 'Figures/($(PARTS))' -benchtime 1x -timeout 0
