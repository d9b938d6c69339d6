#!/bin/bash
# Usage: tests/EdgeEmo.Benchmarks/count-arm64.sh [ARM64_PROGRAM]
# Counts the instructions that the arm64 program takes for a second of EEG through classify, under qemu-user.
# A program not given is compiled. The EEG comes from the folder that EDGEEMO_TEST_DATA names.
set -euo pipefail
# shellcheck source=deploy/common.sh
source "$(dirname "$0")/../../deploy/common.sh"
[[ $# -le 1 && ${1:-} != -* ]] || usage 2 >&2
need qemu-aarch64:qemu-user aarch64-linux-gnu-gcc:'gcc-aarch64-linux-gnu libc6-dev-arm64-cross'

data=$(cd "$repo" && realpath -e "${EDGEEMO_TEST_DATA:-../shared}/data/sam40") ||
  die "set EDGEEMO_TEST_DATA to the folder of outside test data."
program=$(realpath "${1:-$(publish arm64)}")
emulator=(qemu-aarch64 -cpu cortex-a53 -L /usr/aarch64-linux-gnu)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# With one instruction in each block, the emulator logs a line for each. The option has had two names.
# Prints the instructions and the states.
count() {
  local instructions
  instructions=$(QEMU_SINGLESTEP=1 QEMU_ONE_INSN_PER_TB=1 "${emulator[@]}" -d exec,nochain \
    "$program" classify "$1" --model "$work/profile" 2>&1 >"$work/states" | grep -c '^Trace')
  echo "$instructions $(wc -l <"$work/states")"
}

awk -F , -v folder="$data" 'NR == 1; $1 ~ /^S01-/ { print folder "/" $0 }' "$data/trials.csv" >"$work/trials.csv"
"${emulator[@]}" "$program" train "$work/trials.csv" --out "$work/profile" >/dev/null

# A whole recording less its first third, so that starting and loading the profile drop out.
recording=$data/S01-r1.edf
head -c "$(($(stat -c %s "$recording") / 3))" "$recording" >"$work/start.edf"
read -r few short < <(count "$work/start.edf")
read -r many long < <(count "$recording")
say "$(((many - few) / (long - short))) instructions for a second of EEG, over $((long - short)) seconds"
