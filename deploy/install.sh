#!/bin/bash
# Usage: deploy/install.sh [PROGRAM]
# Builds the package for this machine, installs it and starts the service. Run it again to upgrade.
# It asks for sudo, and fetches clang and the .NET SDK (into artifacts/dotnet) if they are missing.
# Given a published PROGRAM, it compiles nothing. At the end it offers to run 'edgeemo setup'.
set -euo pipefail
# shellcheck source=deploy/common.sh
source "$(dirname "$0")/common.sh"
[[ ${1:-} != -h && ${1:-} != --help ]] || usage 0
[[ $# -le 1 && ${1:-} != -* ]] || usage 2 >&2

command -v apt-get >/dev/null || die "this system has no apt. docs/install.md shows how to install from an archive."
# A Pi can run a 64-bit kernel under a 32-bit system, so uname is not enough.
architecture=$(dpkg --print-architecture)
[[ $architecture == amd64 || $architecture == arm64 ]] ||
  die "this system is $architecture, and EdgeEmo needs a 64-bit one. On a Pi, install the 64-bit Raspberry Pi OS."

as_root() { if ((EUID == 0)); then "$@"; else sudo "$@"; fi; }
has_sdk() { (cd "$repo" && dotnet --version) &>/dev/null; }

as_root apt-get update -qq || say "The package lists could not be refreshed; going on with the old ones"
if (($# == 0)); then
  command -v clang >/dev/null || as_root apt-get install -y --no-install-recommends clang
  # Without this the SDK needs libicu, which a small system lacks.
  export DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1
  has_sdk || PATH=$repo/artifacts/dotnet:$PATH
  if ! has_sdk; then
    say "Fetching the .NET SDK from Microsoft"
    command -v curl >/dev/null || as_root apt-get install -y curl ca-certificates
    mkdir -p "$repo/artifacts"
    curl -fsSL -o "$repo/artifacts/dotnet-install.sh" https://dot.net/v1/dotnet-install.sh
    bash "$repo/artifacts/dotnet-install.sh" --channel 10.0 --install-dir "$repo/artifacts/dotnet" --no-path
    hash -r
  fi
fi

# apt reads the package as a user of its own, who cannot enter a home folder.
packages=$(mktemp -d)
trap 'rm -rf "$packages"' EXIT
chmod 755 "$packages"
"$repo/deploy/package.sh" --out "$packages" "$architecture${1:+=$1}" >/dev/null
as_root apt-get install -y --reinstall --allow-downgrades -o Dpkg::Options::=--force-confold "$packages"/*.deb
say "Installed. Plug in the dongle and switch the headset on. 'sudo edgeemo doctor' checks them."
say "To have the recordings copied to a USB stick or a server, see docs/copies.md."

answer=
[[ ! -t 0 ]] || read -r -p "Open the page to the phones on this network, and show its QR code? [y/N] " answer || true
if [[ $answer == [yY]* ]]; then
  as_root edgeemo setup
else
  say "To use it from a phone, run: sudo edgeemo setup"
fi
