export GOTOOLCHAIN := go1.27.3
export CGO_ENABLED := 0

VERSION  ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
GO_BUILD  = -trimpath -ldflags '-s -w -X main.version=$(VERSION)'

LINT_VERSION := v2.15.0
LINT         := .tools/golangci-lint-$(LINT_VERSION)

PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
FUZZTIME  ?= 3m

# CORPUS is a clone of the repository that the corpus comes from: see docs/verification.md.
ifdef CORPUS
export BFCPU_CORPUS := $(CORPUS)
endif

.DEFAULT_GOAL := help
.PHONY: help run build install test test-tools hdl-tools lint fuzz dist clean

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z][a-z0-9-]*:.*## / { printf "  %-14s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

run: ## Run Hello World on the simulated processor; needs only Go
	go run ./cmd/bfcpu run examples/hello.b

build: ## Build bin/bfcpu
	go build $(GO_BUILD) -o bin/ ./cmd/bfcpu

install: ## Install bfcpu in Go's bin folder, or in PREFIX/bin
	$(if $(PREFIX),go build $(GO_BUILD) -o '$(DESTDIR)$(PREFIX)/bin/',go install $(GO_BUILD)) ./cmd/bfcpu

test: test-tools ## Install the tools that are missing, then run the tests
	go test -timeout 20m ./...

# A file in mk/ whose tests need more adds a prerequisite to test-tools.
test-tools: hdl-tools ## Install the tools that the tests use

hdl-tools:
	@scripts/install-tools.sh

lint: $(LINT) ## Run go vet, for macOS and Windows too, and golangci-lint
	go vet ./...
	GOOS=darwin go vet ./...
	GOOS=windows go vet ./...
	$(LINT) run

$(LINT):
	GOBIN='$(CURDIR)/.tools' go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
	mv .tools/golangci-lint $@

fuzz: ## Run every fuzz target for FUZZTIME (3m) each
	@scripts/fuzz.sh $(FUZZTIME)

dist: ## Cross-compile an archive for each of PLATFORMS into dist/
	@scripts/dist.sh '$(VERSION)' '$(PLATFORMS)' $(GO_BUILD)

clean: ## Remove what the other targets made
	rm -rf bin dist out .tools web/dist web/node_modules

include $(sort $(wildcard mk/*.mk))
