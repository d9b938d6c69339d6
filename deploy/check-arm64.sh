#!/bin/bash
# Usage: deploy/check-arm64.sh [AMD64_PROGRAM [ARM64_PROGRAM]]
# Runs the arm64 program under qemu-user, and compares its states on real EEG with the amd64 program's.
# Programs not given are compiled. The EEG comes from the folder that EDGEEMO_TEST_DATA names.
set -euo pipefail
# shellcheck source=deploy/common.sh
source "$(dirname "$0")/common.sh"
[[ $# -le 2 && ${1:-} != -* ]] || usage 2 >&2
need qemu-aarch64:qemu-user aarch64-linux-gnu-gcc:'gcc-aarch64-linux-gnu libc6-dev-arm64-cross' python3:python3

data=$(cd "$repo" && realpath -e "${EDGEEMO_TEST_DATA:-../shared}/data") ||
  die "set EDGEEMO_TEST_DATA to the folder of outside test data."
amd64=${1:-$(publish amd64)}
arm64=${2:-$(publish arm64)}

# The oldest processor that is supported: the Pi 3's and the Zero 2 W's.
emulated=(qemu-aarch64 -cpu cortex-a53 -L /usr/aarch64-linux-gnu "$(realpath "$arm64")")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# compare TITLE ARGUMENT...
compare() {
  "$amd64" classify "${@:2}" >"$work/amd64.jsonl"
  "${emulated[@]}" classify "${@:2}" >"$work/arm64.jsonl"
  python3 "$repo/deploy/compare-states.py" "$1" "$work"/{amd64,arm64}.jsonl
}

awk -F , -v folder="$data/sam40" 'NR == 1; $1 ~ /^S01-/ { print folder "/" $0 }' \
  "$data/sam40/trials.csv" >"$work/trials.csv"
"$amd64" train "$work/trials.csv" --out "$work/amd64.profile" >/dev/null
"${emulated[@]}" train "$work/trials.csv" --out "$work/arm64.profile" >/dev/null

compare 'Uncalibrated, resampled from 500 Hz' "$data/eegmat/S01.edf"
compare 'A profile trained on amd64' "$data/dasps/S01.edf" --model "$work/amd64.profile"
compare 'A profile trained on arm64' "$data/sam40/S01-r1.edf" --model "$work/arm64.profile"
diff <("$amd64" inspect --json "$data/captures/epocplus-16bit-b.hex" --serial UD20160103001874) \
  <("${emulated[@]}" inspect --json "$data/captures/epocplus-16bit-b.hex" --serial UD20160103001874) ||
  die "an encrypted capture decodes differently."
runs_main_job "${emulated[@]}"
say "arm64 agrees with amd64, and its daemon runs"
