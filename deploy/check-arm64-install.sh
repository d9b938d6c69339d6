#!/bin/bash
# Usage: sudo deploy/check-arm64-install.sh DEB...
# Installs each arm64 package with apt in a fresh arm64 Bookworm under qemu-user. As the service's user and with the
# installed settings, it must publish the simulated wearer's emotion, train a profile and classify with it.
# The EEG comes from the folder that EDGEEMO_TEST_DATA names. No systemd runs here: guest/prove.sh tests the unit.
set -euo pipefail
# shellcheck source=deploy/common.sh
source "$(dirname "$0")/common.sh"
[[ $# -ge 1 && $1 != -* ]] || usage 2 >&2
need mmdebstrap:mmdebstrap arch-test:arch-test qemu-aarch64-static:qemu-user-static
arch-test arm64 >/dev/null || die "the kernel hands no arm64 program to QEMU. Run: sudo apt install binfmt-support"
data=$(cd "$repo" && realpath -e "${EDGEEMO_TEST_DATA:-../shared}/data/sam40") ||
  die "set EDGEEMO_TEST_DATA to the folder of outside test data."

work=$(mktemp -d)
trap 'rm -rf --one-file-system "$work"' EXIT
root=$work/root
# The oldest processor that is supported: the Pi 3's and the Zero 2 W's.
export QEMU_CPU=cortex-a53

# Commands and not functions, so that a signal reaches the daemon. The mounts end with each command.
# shellcheck disable=SC2016
inside=(unshare --mount sh -c 'mount --rbind /dev "$0/dev" && mount --rbind /proc "$0/proc" && exec chroot "$0" "$@"')
inside+=("$root")
as_service=("${inside[@]}" setpriv --reuid edgeemo --regid edgeemo --init-groups env --chdir /var/lib/edgeemo)

install_package() {
  rm -rf --one-file-system "$root"
  cp -a "$work/fresh" "$root"
  cp "$1" "$root/tmp/edgeemo.deb"
  "${inside[@]}" env DEBIAN_FRONTEND=noninteractive sh -c \
    'apt-get update && apt-get install -y --no-install-recommends /tmp/edgeemo.deb' >"$work/log" 2>&1 ||
    die "$1 does not install: $(cat "$work/log")"
  "${inside[@]}" install -d -o edgeemo -g edgeemo /var/lib/edgeemo
}

train_and_classify() {
  awk -F , 'NR == 1 || $1 ~ /^S01-/' "$data/trials.csv" >"$root/tmp/trials.csv"
  install -m 644 -t "$root/tmp" "$data"/S01-*.edf
  "${as_service[@]}" edgeemo train /tmp/trials.csv --out /tmp/S01.profile | grep '^Accuracy:'
  "${as_service[@]}" edgeemo classify /tmp/S01-r1.edf --model /tmp/S01.profile >"$work/states.jsonl"
  grep -q '"emotion":"[a-z].*"profile":"S01"' "$work/states.jsonl" || die "the profile classifies nothing."
}

say "Making an arm64 Bookworm"
mmdebstrap --quiet --variant=apt --architectures=arm64 bookworm "$work/fresh"
for package; do
  say "$package needs $(dpkg-deb --field "$package" Depends)"
  install_package "$package"
  train_and_classify
  runs_main_job "${as_service[@]}" sh -c 'exec edgeemo "$@" --config /etc/edgeemo/config.toml' sh
  "${inside[@]}" dpkg --purge edgeemo >/dev/null
done
say "Every package installs and runs on arm64 Bookworm"
