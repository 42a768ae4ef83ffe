.PHONY: web web-tools web-lint web-test web-bench web-screenshots

NODE_MODULES := web/node_modules/.package-lock.json
# The first encoding/json makes the page a tenth smaller. With the same flags, building, linting and testing compile each package once.
WASM         := GOOS=js GOARCH=wasm GOEXPERIMENT=nojsonv2 GOFLAGS="$$GOFLAGS -trimpath"
# These packages run once for a program, or wait on the user. Without inlining they make the page 2% smaller.
WASM_COLD    := $(foreach package,rtl hw/... fpga/... web/...,-gcflags 'bfcpu/$(package)=-l')
WASM_LIB      = $(shell GOTOOLCHAIN=$(GOTOOLCHAIN) go env GOROOT)/lib/wasm
# The packages that have files for js alone, or tests that must pass there.
WASM_PACKAGES := ./sim/engine/... ./sim/internal/wasm ./web/internal/worker

# Without Node, make build and make install still give a command, which has no page.
ifneq ($(shell command -v npm)$(filter true,$(CI))$(filter dist web%,$(MAKECMDGOALS)),)
GO_BUILD += -tags page
build install dist: web
lint: web-lint
test: web-test
else
build install test: no-web
no-web:
	@echo 'npm is not installed, so the page is left out. It needs Node.js 20.19 or later.' >&2
endif

web: $(NODE_MODULES) ## Write the page into web/dist, as a folder for any web host; needs Node.js
	rm -rf web/dist && cp -R web/static web/dist
	$(WASM) go build $(WASM_COLD) -ldflags '-s -w' -o web/dist/bfcpu.wasm ./web/internal/worker
	gzip -9n web/dist/bfcpu.wasm
	cd web && npx esbuild src/main.tsx --bundle --minify --format=esm --splitting --loader:.woff2=file --outdir=dist --log-level=warning
	cd web && npx esbuild src/worker.ts --bundle --minify --alias:wasm_exec='$(WASM_LIB)/wasm_exec.js' --outdir=dist --log-level=warning
	cd web && for page in exercises answers; do npx marked -i ../docs/$$page.md -o dist/$$page.html || exit; done
	scripts/web-licences.sh >web/dist/licences.txt

$(NODE_MODULES): web/package-lock.json
	cd web && npm ci --prefer-offline

web-lint: web ## Run tsc and ESLint on the page, and the Go linters on what is built for it
	cd web && npx tsc && npx eslint . && npx prettier --check --log-level warn src test '*.ts'
	go vet -tags page ./web
	$(WASM) go vet $(WASM_PACKAGES)
	$(WASM) $(LINT) run $(WASM_PACKAGES)
web-lint: $(LINT)

web-test: build test-tools ## Test the engine under js, and the page in Chromium
	$(WASM) go test -exec '$(WASM_LIB)/go_js_wasm_exec' ./sim/engine/...
	@if [ -z "$$CI$$CHROMIUM$$(which chromium chromium-browser google-chrome)" ]; then \
		echo 'The browser tests are skipped: there is no Chromium on PATH, and CHROMIUM names none.'; \
	else cd web && npx playwright test --project tests; fi

web-bench: build test-tools corpus-check ## Time Mandelbrot, or PROG, in the page and in bfcpu run; WAY=netlist or fast-forward picks one
	cd web && PROG='$(abspath $(PROG))' npx playwright test --project bench --grep '$(or $(WAY),.)'

web-screenshots: build test-tools ## Retake docs/img/web.png, and put every pane in out/web
	cd web && npx playwright test --project screenshots
