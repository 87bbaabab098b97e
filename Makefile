GO ?= go
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
export CGO_ENABLED ?= 0
WASM = GOOS=js GOARCH=wasm
GENERATORS = testdata/reference/wells_hamiltonian.py validate/internal/tables/testdata/generate.py
NODE_MODULES = cmd/page/node_modules/.package-lock.json

.PHONY: demo build page test test-page race lint lint-scripts test-fma test-386 check-api golden soak counts faults fuzz calibrate diagnosis bench figures dist check-install

demo: build ## the n = 100 comparison, with certified values
	@bin/beadref compare -n 100 --beads 16 --tau 10

build: ## bin/beadref
	$(GO) build -trimpath -ldflags '-X github.com/beadref/beadref/cmd/internal/cli.version=$(VERSION)' -o bin/beadref ./cmd/beadref

page: ## bin/beadref.html, the page for a browser
	$(WASM) $(GO) build -trimpath -ldflags '-s -w' -o bin/page.wasm ./cmd/page
	$(GO) run ./cmd/page/bundle -program bin/page.wasm -runtime "$$($(GO) env GOROOT)/lib/wasm/wasm_exec.js" -version '$(VERSION)' -o bin/beadref.html

test: ## every test that needs no browser
	$(GO) test ./...

test-page: build page $(NODE_MODULES) ## the page in Chromium, against the command; needs chromium and npm
	npm --prefix cmd/page test

$(NODE_MODULES): cmd/page/package-lock.json
	npm --prefix cmd/page ci --ignore-scripts --no-audit --no-fund

race: ## all but the longest tests under the race detector, which needs a C compiler
	CGO_ENABLED=1 $(GO) test -race -short -timeout 30m ./...

test-fma: ## the numeric tests with fused multiply-add, as on ARM
	scripts/test-fma.sh

test-386: ## the tests on 32 bits, on a machine that can run such programs
	GOARCH=386 $(GO) test ./...

check-api: ## the released names still exist, with their types
	scripts/check-api.sh

lint:
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "not gofmt-clean: $$unformatted"; exit 1; }
	$(GO) vet ./...
	$(GO) build ./...
	$(GO) tool staticcheck ./...
	$(WASM) $(GO) vet ./cmd/page
	staticcheck=$$($(GO) tool -n staticcheck) && $(WASM) "$$staticcheck" ./cmd/page

lint-scripts: $(NODE_MODULES) ## needs flake8, mypy, shellcheck and npm
	flake8 --max-line-length 120 examples/python $(GENERATORS)
	mypy --strict --cache-dir /dev/null --exclude '/test_' examples/python
	mypy --strict --cache-dir /dev/null --no-site-packages --ignore-missing-imports $(GENERATORS)
	shellcheck .ci/run scripts/*.sh
	npm --prefix cmd/page run lint

golden: ## write the shipped tables again
	$(GO) test ./golden -count=1 -run TestShippedTablesAreCurrent -update

soak: ## the long differential run
	$(GO) test ./bigcalc -count=1 -timeout 0 -v -run TestSoak -soak 100000

counts: ## the estimates of time and memory, against counted operations on the whole grid
	$(GO) test ./bigcalc/internal/trap -count=1 -v -run TestEstimatesMatchTheCounts -grid

faults: ## drop each error bound in turn, and see that a test notices
	$(GO) run ./scripts/faults

fuzz: ## half a minute on each parser
	set -e; for target in model:Spec model:Potential golden:Read validate:Run validate:Input validate:Logs internal/textinput:Numbers \
		$(addprefix validate/internal/tables:,Columns Markup Statements JSON NumPy); do \
		$(GO) test ./$${target%:*} -run '^$$' -fuzz "^Fuzz$${target#*:}$$" -fuzztime 30s; done

calibrate: ## how often validate is wrong, on synthetic series
	$(GO) test ./validate -count=1 -v -run TestCalibration -calibrate 10000

diagnosis: ## how often validate names a mistake that is planted in the example sampler
	$(GO) test ./examples/sampler -count=1 -timeout 0 -v -run TestDiagnosis -seeds 3

bench: build ## side by side with Arb; needs Debian's libflint-arb-dev. SUITES=grid runs a part
	$(GO) run ./bench $(SUITES)

figures: build ## the README's picture
	bin/beadref paper -o bin/paper --image png
	cp bin/paper/float64-digits.png docs/

dist: page ## release archives, the page and their checksums, in dist/
	scripts/dist.sh $(VERSION)

check-install: dist ## every way to install, tried outside the checkout
	scripts/check-install.sh
