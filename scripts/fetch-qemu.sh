#!/usr/bin/env bash
# Puts Debian 13's statically linked qemu-i386 into a folder. It uses this machine's Debian
# mirror and keys, and leaves its packages and sources alone. Usage: fetch-qemu.sh FOLDER
set -euo pipefail
folder=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' | grep '/debian/$' | sed -n 1p) ||
  { echo "no Debian mirror is set up: install qemu-i386, version 10 or later" >&2; exit 1; }
echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror trixie main" >sources.list
mkdir -p lists/partial
apt=(apt-get -qq -o Acquire::Retries=3 -o Dir::Etc::SourceList="$work/sources.list" -o Dir::Etc::SourceParts=-
  -o Dir::State::Lists="$work/lists" -o Dir::Cache="$work")
"${apt[@]}" update
"${apt[@]}" download qemu-user
dpkg-deb --fsys-tarfile qemu-user_*.deb | tar -x ./usr/bin/qemu-i386
mv usr/bin/qemu-i386 "$folder/"
