# Release archives, and the tests that install the program as a user would.

# A tag, if there is one, and otherwise the commit.
VERSION ?= $(shell git describe --tags --dirty 2>/dev/null || git describe --always --dirty 2>/dev/null | sed 's/^/v0.0.0-/')
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64

.PHONY: dist test-install

dist: ## Build archives and SHA256SUMS under dist/
	GOFLAGS=-trimpath go run ./internal/dist -version '$(or $(VERSION),v0.0.0-devel)' -out dist $(PLATFORMS)

test-install: ## Install from an archive and from git, and run the manual's commands
	go test -tags install -count=1 -timeout 20m ./internal/dist
