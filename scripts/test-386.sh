#!/usr/bin/env bash
# Runs the tests on 32 bits: directly where the kernel can, and otherwise under qemu-i386.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export GOARCH=386 CGO_ENABLED=0
go build -o "$work/beadref-386" ./cmd/beadref

if "$work/beadref-386" --version >/dev/null 2>&1; then
  go test ./...
  exit
fi

# Older qemus, Debian 12's among them, share one descriptor table between threads.
# That mixes up Go's thread-local storage, and crashes any Go program at random.
if ! qemu-i386 --version 2>/dev/null | grep -qE 'version [1-9][0-9]\.'; then
  scripts/fetch-qemu.sh "$work"
fi

# Without GOARCH, what a test compiles for itself runs on the host.
emulate='env -u GOARCH qemu-i386'
printf '#!/bin/sh\nexec %s "%s" "$@"\n' "$emulate" "$work/beadref-386" >"$work/beadref"
chmod +x "$work/beadref"
PATH=$work:$PATH BEADREF_TEST_INSTALLED=1 go test -timeout 40m -exec "$emulate" ./...
