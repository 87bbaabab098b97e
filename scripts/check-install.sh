#!/usr/bin/env bash
# Runs the main job outside the checkout: after go install from a clone, from this
# machine's archive in dist/, and in a module that imports the library through git.
# It tests the last commit.
set -euo pipefail
repo=$(cd "$(dirname "$0")/.." && pwd)
module=github.com/beadref/beadref
work=$(mktemp -d)
trap 'chmod -R u+w "$work"; rm -rf "$work"' EXIT
cd "$work"
export CGO_ENABLED=0

# E_T of the reference row n = 100, 16 beads, tau = 10, 4a.
expect() {
  local output
  output=$("${@:2}")
  grep -qF 4.9991450713121205230793962059 <<<"$output" || { echo "$1: wrong output: $output" >&2; exit 1; }
  echo "ok: $1"
}
job=(eval -n 100 --beads 16 --tau 10 --propagator 4a)

git init -q clone
git -C clone fetch -q --update-shallow "$repo" HEAD
git -C clone checkout -q FETCH_HEAD
(cd clone && GOBIN=$work/installed go install -trimpath ./cmd/beadref)
expect "go install" installed/beadref "${job[@]}"

if command -v sha256sum >/dev/null; then sum=(sha256sum); else sum=(shasum -a 256); fi
(cd "$repo/dist" && "${sum[@]}" --check --quiet SHA256SUMS && test "$(wc -l <SHA256SUMS)" -eq 7)
cmp "$repo"/dist/beadref-*.html "$repo/bin/beadref.html"
mkdir archive
tar -xzf "$repo"/dist/*-"$(go env GOHOSTOS)-$(go env GOHOSTARCH)".tar.gz -C archive --strip-components 1
expect "archive" archive/beadref "${job[@]}"
archive/beadref golden export bosons | archive/beadref golden verify -

# A tag of its own, and a module cache of its own, keep this clone out of the
# real cache. The real one still supplies the dependencies.
git -C clone tag v0.0.1
mkdir user
cat >user/main.go <<EOF
package main

import (
	"context"
	"fmt"

	"$module/bigcalc"
	"$module/model"
)

func main() {
	system, err := model.Spec{N: "100", Beads: "16", Tau: "10", Propagator: "4a"}.System()
	if err != nil {
		panic(err)
	}
	fmt.Println(bigcalc.Evaluate(context.Background(), system, bigcalc.Options{}))
}
EOF
GOPROXY=file://$(go env GOMODCACHE)/cache/download,$(go env GOPROXY)
export GOPROXY GOMODCACHE=$work/modules GOPRIVATE=$module GIT_ALLOW_PROTOCOL=file
export GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0="url.file://$work/clone.insteadOf" GIT_CONFIG_VALUE_0=https://$module
cd user
go mod init example.test/user 2>/dev/null
cp "$work/clone/go.sum" .
go get "$module/bigcalc@v0.0.1"
expect "library" go run -trimpath .
