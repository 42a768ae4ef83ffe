#!/usr/bin/env bash
# Usage: fuzz.sh DURATION
# Runs each fuzz target in the module in turn, since go test takes one at a time.
# Shrinking every new input would take most of the time, so that is turned down.
set -euo pipefail

failed=()
for package in $(go list ./...); do
  targets=$(go test -list '^Fuzz' "$package")
  for target in $(grep '^Fuzz' <<<"$targets" || true); do
    echo "== $package $target"
    go test "$package" -run '^$' -fuzz "^$target\$" -fuzztime "$1" -fuzzminimizetime 1x || failed+=("$target")
  done
done
if ((${#failed[@]} > 0)); then
  echo "Failed: ${failed[*]}" >&2
  exit 1
fi
