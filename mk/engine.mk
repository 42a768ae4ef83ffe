.PHONY: soak-engines

soak-engines: ## Compare the simulation engines and Icarus on thousands of random designs
	go test ./sim/engine -run RandomDesigns -timeout 0 -scale 50
