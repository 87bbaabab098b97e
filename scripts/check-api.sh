#!/usr/bin/env bash
# Fails if a program written against the last release would not compile today.
set -euo pipefail
cd "$(dirname "$0")/.."
release=8f2f235
module=github.com/beadref/beadref
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

git cat-file -e "$release^{commit}" || { echo "this clone lacks the release $release; run git fetch --unshallow" >&2; exit 1; }
mkdir "$work/release"
git archive "$release" | tar -x -C "$work/release"
apidiff=$(go tool -n apidiff)
(cd "$work/release" && "$apidiff" -m -w "$work/release.api" "$module" 2>/dev/null)
# apidiff exits 0 whatever it finds, so its report is the verdict.
broken=$("$apidiff" -m -incompatible "$work/release.api" "$module" 2>"$work/log") || { cat "$work/log" >&2; exit 1; }
[ -z "$broken" ] || { printf 'the API of %s is broken:\n%s\n' "$release" "$broken" >&2; exit 1; }
echo "ok: the API of $release still holds"
