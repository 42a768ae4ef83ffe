.PHONY: formal

formal: hdl-tools ## Run every formal proof and planted fault with Yosys and z3
	go test ./hw -run '^TestFormal' -v -count 1 -timeout 60m -formal-all
