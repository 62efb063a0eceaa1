GOLANGCI_LINT_VERSION := v2.15.0
GOLANGCI_LINT := .tools/golangci-lint-$(GOLANGCI_LINT_VERSION)/golangci-lint
APIDIFF_VERSION := v0.0.0-20261211212107-2c960c75c82f
APIDIFF := .tools/apidiff-$(APIDIFF_VERSION)/apidiff
# BENCH picks benchmarks by name, as in: make bench BENCH=Solver
BENCH ?= .

.PHONY: help run build test test-compat test-slurm test-browser vet lint bench

help: ## List the targets
	@grep -hE '^[a-z-]+:.*## ' $(MAKEFILE_LIST) | sed -E 's/:.*## /\t/' | expand -t 14

run: ## Find the cheapest policy for the paper's baseline, and its Pareto front
	@go run ./cmd/orbitspare optimize baseline

build: ## Build ./orbitspare
	CGO_ENABLED=0 go build -o orbitspare ./cmd/orbitspare

test: ## Run the tests; they need only Go
	go test ./...

test-compat: $(APIDIFF) ## Check the exported API, the output and the run folders against each release's
	.ci/check-api $(APIDIFF)
	go test -run 'Released|Format[12]' ./cmd/orbitspare ./optimize/campaign

$(APIDIFF):
	GOBIN='$(CURDIR)/$(@D)' go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)

test-slurm: ## Run a campaign on a one-node Slurm (needs root, slurm-wlm and munge)
	go test -tags slurm -count=1 -run Slurm ./cmd/orbitspare

test-browser: ## Open the reports in headless Chromium (needs chromium)
	go test -tags browser -count=1 -run Browser ./cmd/orbitspare

vet: ## Run go vet on all code
	go vet -tags slurm,browser,install ./...
	cd bench && go vet ./...

lint: $(GOLANGCI_LINT) ## Run golangci-lint on all code, installing it first
	$(GOLANGCI_LINT) run --allow-serial-runners
	cd bench && ../$(GOLANGCI_LINT) run --allow-serial-runners

$(GOLANGCI_LINT):
	GOBIN='$(CURDIR)/$(@D)' go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_LINT_VERSION)

bench: ## Measure the solver, the search and the simulator against their peers
	go test -run '^$$' -bench '$(BENCH)' ./model/simulate
	cd bench && go test -bench '$(BENCH)' -benchtime 1x -timeout 1h

include .ci/package.mk
