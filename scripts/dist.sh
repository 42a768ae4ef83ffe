#!/usr/bin/env bash
# Usage: dist.sh VERSION 'OS/ARCH...' [GO BUILD FLAG]...
# Writes an archive for each platform into dist/, and their checksums.
set -euo pipefail
version=$1 platforms=$2
shift 2

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p dist

for platform in $platforms; do
  name=bfcpu-$version-${platform/\//-}
  scripts/dist-files.sh "$stage/$name"
  GOOS=${platform%/*} GOARCH=${platform#*/} go build "$@" -o "$stage/$name/" ./cmd/bfcpu
  tar -czf "dist/$name.tar.gz" -C "$stage" "$name"
  echo "dist/$name.tar.gz"
done

cd dist
if command -v sha256sum >/dev/null; then sha256sum -- *.tar.gz; else shasum -a 256 -- *.tar.gz; fi >SHA256SUMS
