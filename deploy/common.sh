# shellcheck shell=bash
# Shared by the scripts in this folder.

repo=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1 PATH=$PATH:/usr/sbin:/sbin

say() { echo "== $*" >&2; }

die() {
  echo "error: $*" >&2
  exit 1
}

# Prints the comment at the top of the calling script, and exits with the given status.
usage() {
  sed -n '2,/^[^#]/s/^# \?//p' "$0"
  exit "$1"
}

# need PROGRAM:DEBIAN_PACKAGE...
need() {
  local pair missing=()
  for pair; do
    command -v "${pair%:*}" >/dev/null || missing+=("${pair#*:}")
  done
  ((${#missing[@]} == 0)) || die "some tools are missing. Run: sudo apt install ${missing[*]}"
}

version() { sed -n 's,.*<Version>\(.*\)</Version>.*,\1,p' "$repo/Directory.Build.props"; }

bookworm_glibc=2.36

# The newest symbol version that a program names.
glibc_needed_by() {
  LC_ALL=C grep -aoE 'GLIBC_2\.[0-9]+' "$1" | cut -d _ -f 2 | sort -uV | tail -n 1 | grep . ||
    die "$1 is not linked against glibc."
}

runs_on_bookworm() { printf '%s\n' "$(glibc_needed_by "$1")" "$bookworm_glibc" | sort -CV; }

host_architecture() {
  case $(uname -m) in
    x86_64) echo amd64 ;;
    aarch64) echo arm64 ;;
    *)
      local advice="On a Pi, install the 64-bit Raspberry Pi OS."
      die "this machine is $(uname -m); EdgeEmo builds on 64-bit systems only. $advice"
      ;;
  esac
}

# publish amd64|arm64: compiles the native program and prints its path.
publish() {
  local runtime=linux-${1/amd64/x64} flags=()
  command -v dotnet >/dev/null || die "the .NET 10 SDK is missing: see https://dot.net/download"
  if [[ $1 != "$(host_architecture)" ]]; then
    local triplet=aarch64-linux-gnu
    [[ $1 == arm64 ]] || triplet=x86_64-linux-gnu
    need clang:clang ld.lld:lld "$triplet-gcc:gcc-${triplet/_/-} libc6-dev-$1-cross"
    flags=(-p:LinkerFlavor=lld "-p:ObjCopyName=$triplet-objcopy")
  fi
  say "Compiling for $1"
  dotnet publish "$repo/src/EdgeEmo" -c Release -r "$runtime" -o "$repo/artifacts/publish/$runtime" \
    -v quiet "${flags[@]}" >&2 || exit 1
  echo "$repo/artifacts/publish/$runtime/edgeemo"
}

# runs_main_job COMMAND...: the daemon, started in an empty folder,
# must publish an emotion of the simulated wearer and stop cleanly.
runs_main_job() (
  need mosquitto_sub:mosquitto-clients python3:python3
  folder=$(mktemp -d)
  cd "$folder" || exit 1
  port=$(python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])')
  "$@" run --source sim --speed 10 --mqtt-listen "127.0.0.1:$port" --web off --state-dir state --device check 2>log &
  daemon=$!
  trap 'kill "$daemon" 2>/dev/null || true; rm -rf "$folder"' EXIT
  next_state() { mosquitto_sub -h 127.0.0.1 -p "$port" -t edgeemo/check/state -C 1 -W 10 2>/dev/null; }
  until [[ $(next_state) == *'"emotion":"'* ]]; do
    if ((SECONDS > ${deadline:=$((SECONDS + 180))})) || ! kill -0 "$daemon" 2>/dev/null; then
      die "$* published no emotion: $(cat log)"
    fi
    sleep 0.2
  done
  kill "$daemon"
  wait "$daemon" || die "$* did not stop cleanly: $(cat log)"
)
