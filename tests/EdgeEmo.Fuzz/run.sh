#!/usr/bin/env bash
# Fuzzes the parsers one after another, and fails if an input ends in anything but a result or a refusal.
# Use: tests/EdgeEmo.Fuzz/run.sh [MINUTES [TARGET...]]. It needs Debian's package afl++.
set -euo pipefail
cd "$(dirname "$0")/../.."

minutes=${1:-10}
targets=("${@:2}")
out=${EDGEEMO_FUZZ_FOLDER:-$PWD/artifacts/fuzz}
heap_bytes=$((256 * 1024 * 1024))
data_kib=$((1024 * 1024))
hang_ms=10000

if ! command -v afl-fuzz >/dev/null; then
  echo 'afl-fuzz is not installed: sudo apt install afl++' >&2
  exit 2
fi

# The plain copy makes the seeds and explains findings. The traced one tells afl-fuzz which branches an input took.
build() {
  rm -rf "$out/plain" "$out/traced"
  dotnet build tests/EdgeEmo.Fuzz -v quiet -p:RunAnalyzers=false
  cp -r tests/EdgeEmo.Fuzz/bin/Debug/net10.0 "$out/plain"
  cp -r "$out/plain" "$out/traced"
  plain instrument "$out"/traced/EdgeEmo.{Core,Devices,Storage,Daemon}.dll "$out/traced/edgeemo.dll"
}

plain() { dotnet "$out/plain/EdgeEmo.Fuzz.dll" "$@"; }

capped() (
  ulimit -d "$data_kib"
  DOTNET_GCHeapHardLimit=$(printf '%x' "$heap_bytes") TMPDIR=$scratch exec "$@"
)

statistic() { sed -n "s/^$2 *: //p" "$out/$1/default/fuzzer_stats"; }

fuzz() {
  local target=$1 seeds=$out/$1-seeds findings
  # What earlier runs reached is kept, so each run goes on from there.
  TMPDIR=$scratch plain seed "$target" "$seeds"
  for kept in "$out/$target"/default/queue/id*; do
    [[ ! -f $kept ]] || cp "$kept" "$seeds/$(md5sum <"$kept" | cut -c1-12)"
  done
  rm -rf "${out:?}/$target"

  if ! AFL_SKIP_BIN_CHECK=1 AFL_MAP_SIZE=65536 AFL_NO_UI=1 AFL_NO_AFFINITY=1 AFL_SKIP_CPUFREQ=1 AFL_FAST_CAL=1 \
    AFL_DISABLE_TRIM=1 AFL_CRASHING_SEEDS_AS_NEW_CRASH=1 AFL_I_DONT_CARE_ABOUT_MISSING_CRASHES=1 \
    capped afl-fuzz -i "$seeds" -o "$out/$target" -x tests/EdgeEmo.Fuzz/words.dict -t "$hang_ms" \
    -V $((minutes * 60)) -- dotnet "$out/traced/EdgeEmo.Fuzz.dll" fuzz "$target" >"$out/$target.log" 2>&1; then
    echo "$target: afl-fuzz failed; see $out/$target.log"
    status=1
    return
  fi

  mapfile -t findings < <(find "$out/$target"/default/{crashes,hangs} -name 'id*')
  echo "$target: $(statistic "$target" run_time) s, $(statistic "$target" execs_done) inputs, ${#findings[@]} findings"
  for finding in "${findings[@]}"; do
    status=1
    capped timeout 60 dotnet "$out/plain/EdgeEmo.Fuzz.dll" try "$target" "$finding" 2>&1 | head -n 6 ||
      echo "(see $finding)"
  done
}

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
status=0
mkdir -p "$out"
build
((${#targets[@]})) || mapfile -t targets < <(plain list)
for target in "${targets[@]}"; do
  fuzz "$target"
done
exit "$status"
