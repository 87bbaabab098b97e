#!/usr/bin/env bash
# Runs the tests on 32 bits: directly where the kernel can, and otherwise under qemu-i386.
# With --native, it only reports by its exit code whether the kernel can.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export GOARCH=386 CGO_ENABLED=0
go build -o "$work/beadref-386" ./cmd/beadref

if "$work/beadref-386" --version >/dev/null 2>&1; then
  [ "${1-}" = --native ] || go test ./...
  exit
fi
[ "${1-}" != --native ] || exit 1
command -v qemu-i386 >/dev/null || { echo "this kernel cannot run 32-bit programs: install qemu-user" >&2; exit 1; }

# qemu-i386 can crash any Go program that catches a signal, so preemption by signal is off.
emulate='env GODEBUG=asyncpreemptoff=1 qemu-i386'
mapfile -t childless < <(go list ./... | grep -vE '/(examples|internal/cli)$')
go test -timeout 40m -exec "$emulate" "${childless[@]}"

# The command's tests get SIGCHLD, so they run on the host and start the 32-bit program.
printf '#!/bin/sh\nexec %s "%s" "$@"\n' "$emulate" "$work/beadref-386" >"$work/beadref"
chmod +x "$work/beadref"
unset GOARCH
PATH=$work:$PATH BEADREF_TEST_EMULATED=1 go test -count=1 -timeout 40m ./internal/cli
