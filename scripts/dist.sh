#!/usr/bin/env bash
# Builds the release archives and SHA256SUMS into dist/, with the page that
# "make page" has built. Usage: dist.sh VERSION
set -euo pipefail
cd "$(dirname "$0")/.."
version=$1
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir "$stage/dist"
cp bin/beadref.html "$stage/dist/beadref-$version.html"

for os in linux darwin windows; do
  for arch in amd64 arm64; do
    name=beadref-$version-$os-$arch
    mkdir "$stage/$name"
    CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -trimpath -o "$stage/$name/" \
      -ldflags "-s -w -X github.com/beadref/beadref/cmd/internal/cli.version=$version" ./cmd/beadref
    cp -R README.md LICENSE CITATION.cff docs "$stage/$name/"
    tar -czf "$stage/dist/$name.tar.gz" -C "$stage" "$name"
  done
done

if command -v sha256sum >/dev/null; then sum=(sha256sum); else sum=(shasum -a 256); fi
(cd "$stage/dist" && "${sum[@]}" ./*.tar.gz ./*.html >SHA256SUMS)
rm -rf dist
mv "$stage/dist" dist
ls dist
