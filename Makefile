PREFIX    ?= /usr/local
VERSION   ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo unknown)
PLATFORMS ?= linux_amd64 linux_arm64 darwin_amd64 darwin_arm64 windows_amd64 windows_arm64
SITE      ?= dist/site
BUILD      = CGO_ENABLED=0 go build -trimpath -ldflags '-s -w -X eden/internal/base/build.version=$(VERSION)'

THREAD_USERS   = ./campaign ./coordinator ./worker ./hunt ./preimage ./internal/search/store ./internal/sat/optimize \
                 ./internal/qbf ./internal/find/lookahead ./internal/find/strips
# These tests of campaigns take minutes under the race detector. make race SLOW_IN_RACES= includes them.
SLOW_IN_RACES  = TestA(LyingSearcher|LyingChecker|CatchOpens|Forger|Nuisance|StoredCampaign)|TestInflatedTime|AreAdopted

NEON_PACKAGES  = ./internal/search/engine/seam ./internal/sweep ./internal/hunt/survival
KERNEL_USERS   = ./internal/cpu ./internal/search/engine/... ./internal/sweep ./internal/hunt/survival
# Emulation is slow, so the cover gets only its smallest boxes.
EMULATED_TESTS = Kernel|GardensMatchTheOracle|SieveMatchesTheOracle/neon|CoverMatchesTheOracle/^[345]x[345]-

.PHONY: help build test race test-arm64 install dist site generate lint compatible oracle recheck mutants table3 bench bench-cluster deploy-test slurm-test network-test clean

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z0-9-]+:.*## / { printf "make %-14s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

build: ## build ./eden
	$(BUILD) -o eden ./cmd/eden

test: ## run the tests
	CGO_ENABLED=0 go test -trimpath ./...

race: ## run the packages that use threads under the race detector (needs a C compiler)
	CGO_ENABLED=1 go test -trimpath -vet=off -race -short -skip '$(SLOW_IN_RACES)' $(THREAD_USERS)

test-arm64: export CGO_ENABLED = 0
test-arm64: export GOARCH = arm64
test-arm64: ## check the NEON kernels under emulation (needs Linux and qemu-user)
	go vet -trimpath $(NEON_PACKAGES)
	go test -trimpath -vet=off -exec qemu-aarch64 -run '$(EMULATED_TESTS)' -skip Interpreted $(KERNEL_USERS)

install: build ## put eden in PREFIX/bin, and its shell completions in PREFIX/share
	mkdir -p "$(DESTDIR)$(PREFIX)/bin" "$(DESTDIR)$(PREFIX)/share/bash-completion/completions" \
		"$(DESTDIR)$(PREFIX)/share/zsh/site-functions" "$(DESTDIR)$(PREFIX)/share/fish/vendor_completions.d"
	install -m 755 eden "$(DESTDIR)$(PREFIX)/bin/eden"
	./eden completion bash > "$(DESTDIR)$(PREFIX)/share/bash-completion/completions/eden"
	./eden completion zsh > "$(DESTDIR)$(PREFIX)/share/zsh/site-functions/_eden"
	./eden completion fish > "$(DESTDIR)$(PREFIX)/share/fish/vendor_completions.d/eden.fish"

dist: ## leave an archive for each of PLATFORMS in dist/, and their checksums (needs zip for Windows)
	@set -e; archives=; for platform in $(PLATFORMS); do \
		name=eden_$(VERSION)_$$platform; rm -rf dist/$$name dist/$$name.zip; mkdir -p dist/$$name; \
		GOOS=$${platform%_*} GOARCH=$${platform#*_} $(BUILD) -o dist/$$name/ ./cmd/eden; \
		cp -R LICENSE README.md docs deploy examples golly dist/$$name; \
		mkdir dist/$$name/results; cp -R results/*.rle results/*.txt results/rules dist/$$name/results; \
		case $$platform in \
		windows_*) archive=$$name.zip; (cd dist && zip -qr $$archive $$name) ;; \
		*) archive=$$name.tar.gz; tar -czf dist/$$archive -C dist $$name ;; \
		esac; \
		rm -r dist/$$name; echo dist/$$archive; archives="$$archives $$archive"; \
	done; \
	sum=$$(command -v sha256sum || echo shasum -a 256); \
	(cd dist && $$sum $$archives >SHA256SUMS); echo dist/SHA256SUMS

site: ## leave the page in dist/site, as files for any static host
	mkdir -p "$(SITE)"
	GOOS=js GOARCH=wasm $(BUILD) -o "$(SITE)/eden.wasm" ./internal/web/wasm
	install -m 644 "$$(go env GOROOT)/lib/wasm/wasm_exec.js" internal/web/shared/* internal/web/page/static/* "$(SITE)"
	install -m 644 internal/web/wasm/static/*.js "$(SITE)"

generate: ## remake the generated code (needs protoc)
	go generate ./...

lint: ## run golangci-lint
	golangci-lint run
	cd deploy/test && golangci-lint run

compatible: ## check the Go API and the protocol against the last release (needs buf)
	.ci/compatible

oracle: ## check every row of the oracle tables, by every engine and kernel
	EDEN_ORACLE=all CGO_ENABLED=0 go test -trimpath -timeout 2h -run Oracle ./...

recheck: build ## run the plain checker on a sample of the certificates in results/ (needs xz and GNU time)
	bench/checker.sh $(SAMPLE)

mutants: build ## break each kernel, pruning step and checker in turn, and say what catches it
	CGO_ENABLED=0 go run -trimpath ./bench/mutants $(if $(QUICK),-quick)

table3: build ## redo Table 3 of the 2013 paper, from 7x7 to 10x10
	bench/table3.sh

bench: build ## time the search beside MiniSat (needs g++ and its headers)
	bench/search.sh
	go run ./bench/table1

bench-cluster: build ## measure what one coordinator can carry (Linux)
	go run ./bench/cluster
	go test ./internal/search/dispatch -run '^$$' -bench Week -benchtime 3x -timeout 1h

deploy-test: build ## check the scripts, manifests and units in deploy/ (needs shellcheck)
	shellcheck -x deploy/slurm/* deploy/kubernetes/secret deploy/test/*.sh
	EDEN="$(CURDIR)/eden" CGO_ENABLED=0 go test -C deploy/test -trimpath -count=1 .

slurm-test: build ## run deploy/slurm on a temporary Slurm cluster (needs root, slurm-wlm and jq)
	deploy/test/slurm.sh

network-test: build ## run a campaign over a bad network, with kills (needs root, iproute2, nftables and jq)
	deploy/test/network.sh

clean: ## remove what the other targets made
	rm -rf eden dist
