.PHONY: soak-loader loader-area

soak-loader: ## Run the serial link's tests at their full size
	go test ./fpga/link -v -timeout 0 -long

loader-area: ## Count the cells that the loader would need on the iCEstick
	dir=$$(mktemp -d) && trap 'rm -r "$$dir"' EXIT && \
	go run ./cmd/bfcpu verilog --tape 1024 --program-words 512 --clocks-per-bit 825 -o "$$dir/bfcpu.v" && cd "$$dir" && \
	yosys -q -p 'synth_ice40 -top bfcpu -json bfcpu.json' bfcpu.v && \
	nextpnr-ice40 --hx1k --package tq144 --json bfcpu.json --pack-only 2>&1 | grep -E 'ICESTORM_(LC|RAM):'
