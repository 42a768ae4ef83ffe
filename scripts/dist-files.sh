#!/usr/bin/env bash
# Usage: dist-files.sh DIR
# Puts everything that an archive holds, except the binary, into DIR.
set -euo pipefail
dir=$1

mkdir -p "$dir/examples"
cp -R LICENSE ./*.md docs "$dir/"
cp examples/*.b examples/*.p2 "$dir/examples/"

# The reader has no Makefile, and the binary is not on PATH. So the README's
# "Getting started" is replaced, and its commands run the binary beside it.
awk '
  /^## / { replaced = $0 == "## Getting started" }
  replaced { while ((getline line < "scripts/dist-start.md") > 0) print line; next }
  /^```/ { fenced = !fenced }
  fenced { sub(/^bfcpu /, "./bfcpu "); gsub(/ bfcpu /, " ./bfcpu ") }
  { gsub(/`bfcpu /, "`./bfcpu "); print }
' README.md >"$dir/README.md"
