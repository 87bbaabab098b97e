#!/usr/bin/env bash
# Runs the numeric packages with fused multiply-add, which Go always uses on arm64.
# It rounds x*y + z once instead of twice, and no certified digit or golden byte may notice.
set -euo pipefail
cd "$(dirname "$0")/.."
if [ "$(go env GOHOSTARCH)" != amd64 ]; then
  echo "skipped: only amd64 has a choice, and make test has run this processor's arithmetic"
  exit
fi
export GOAMD64=v3
# A program built for v3 refuses to start on a processor that lacks it.
if ! probe=$(go test ./bigcalc/internal/mag -run '^$' 2>&1) && grep -q microarchitecture <<<"$probe"; then
  echo "skipped: this processor has no fused multiply-add"
  exit
fi
go test ./bigcalc/... ./float64calc/... ./compare/... ./beads/... ./golden/...
