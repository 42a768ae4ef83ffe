.PHONY: compat

# A pattern for go test -run: today, today/api and so on, or planted.
CHECKS ?= today

compat: hdl-tools ## Check today's tree against each release; CHECKS=planted shows that each check can fail
	go test ./internal/testing/compat -v -count 1 -timeout 30m -run 'Releases//$(CHECKS)' -compat
