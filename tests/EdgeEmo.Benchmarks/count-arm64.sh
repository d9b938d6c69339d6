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

# The emulator lists a block's instructions when it translates it, and then logs the block's address at each run.
sum_blocks() {
  awk -F / '
    /^IN:/ { start = "" }
    /^0x/ {
      if (start == "") { start = $0; sub(/:.*/, "", start); sub(/^0x0*/, "", start); size[start] = 0 }
      size[start]++
    }
    /^Trace/ { runs[$2]++ }
    END {
      for (address in runs) { start = address; sub(/^0*/, "", start); total += runs[address] * size[start] }
      printf "%.0f\n", total
    }'
}

# Prints the instructions and the states.
count() {
  local instructions
  instructions=$("${emulator[@]}" -d in_asm,exec,nochain "$program" classify "$1" --model "$work/profile" \
    2>&1 >"$work/states" | sum_blocks)
  echo "$instructions $(wc -l <"$work/states")"
}

awk -F , -v folder="$data" 'NR == 1; $1 ~ /^S01-/ { print folder "/" $0 }' "$data/trials.csv" >"$work/trials.csv"
"${emulator[@]}" "$program" train "$work/trials.csv" --out "$work/profile" >/dev/null

# A whole recording less its first third, so that starting and loading the profile drop out.
recording=$data/S01-r1.edf
head -c "$(($(stat -c %s "$recording") / 3))" "$recording" >"$work/start.edf"
read -r few short < <(count "$work/start.edf")
read -r many long < <(count "$recording")
((many > few)) || die "the emulator listed no instructions."
say "$(((many - few) / (long - short))) instructions for a second of EEG, over $((long - short)) seconds"
