#!/bin/bash
# Usage: deploy/guest/prove.sh [--suite bookworm|trixie] [--only PART] [--from OLDER.deb] [PROGRAM]
# Boots Debian in QEMU and installs the package, on a fresh disk for each of these parts:
#   service   the service against a virtual dongle and pins, and through a power cut
#   reaching  setup, the card's file, the hotspot and joining a network, with virtual radios
#   copies    the recordings' way to virtual USB sticks, and to a remote on loopback
#   clock     whether the service learns that the clock is synchronised
#   upgrade   with --from: the older package is installed and used first, and then upgraded
# Given a published amd64 PROGRAM, it compiles nothing. Run it as root on Debian 12 for amd64.
# The kernel and the root disk are kept in artifacts/guest; delete that folder to make them afresh.
# The guest has no network to the outside.
set -euo pipefail
# shellcheck source=deploy/common.sh
source "$(dirname "$0")/../common.sh"

suite=bookworm
only=
older=
program=
while (($#)); do
  case $1 in
    --suite) suite=${2:?--suite needs a name} && shift ;;
    --only) only=${2:?--only needs a name} && shift ;;
    --from) older=${2:?--from needs a package} && shift ;;
    -h | --help) usage 0 ;;
    -*) usage 2 >&2 ;;
    *) program=$1 ;;
  esac
  shift
done
[[ $only =~ ^(service|reaching|copies|clock|upgrade|)$ ]] || usage 2 >&2
[[ -f $older || (-z $older && $only != upgrade) ]] || die "--from must name the .deb of an older release."
need qemu-system-x86_64:qemu-system-x86 gcc:gcc mkfs.ext4:e2fsprogs

here=$repo/deploy/guest
cache=$repo/artifacts/guest
log=$cache/$suite${only:+-$only}.log
[[ -f $cache/kernel/vmlinuz ]] || "$here/make-kernel.sh" "$cache/kernel"
[[ -f $cache/$suite.img ]] || "$here/make-root.sh" "$suite" "$cache/$suite.img"

work=$(mktemp -d)
qemu=
trap '[[ -z $qemu ]] || kill "$qemu" 2>/dev/null || true; rm -rf "$work"' EXIT

say "Preparing the package"
share=$work/share
mkdir -p "$share/moods"
"$repo/deploy/package.sh" --out "$work" "amd64${program:+=$program}" >/dev/null
mv "$work"/*.deb "$share/edgeemo.deb"
cp "$here"/{claims.sh,hardware.sh,air.sh,sticks.sh,config.toml} "$share"

compile() { gcc -O2 -Wall -Werror -o "$share/$1" "$here/$1.c"; }

prepare_headset_and_upgrade() {
  # The next release, for the upgrade: the same, with a later version and a change in the configuration.
  dpkg-deb --raw-extract "$share/edgeemo.deb" "$work/next"
  sed -i 's/^Version: .*/&+next/' "$work/next/DEBIAN/control"
  echo '# New in this release.' >>"$work/next/etc/edgeemo/config.toml"
  dpkg-deb --root-owner-group -Znone --build "$work/next" "$share/next.deb" >/dev/null
  dotnet run "$here/SimulatedReports.cs" "$share/moods" rest calm excited sad stressed
  head -c 65536 /dev/urandom >"$share/moods/noise"
  compile play
  compile freeze
}

# Makes fresh disks, on which the given script runs at each boot.
make_disks() {
  cp "$here/$1" "$share/inside.sh"
  rm -f "$work"/*.img
  mkfs.ext4 -q -d "$share" "$work/share.img" 256M >/dev/null
  cp --sparse=always "$cache/$suite.img" "$work/root.img"
  truncate -s 16M "$work/card.img"
}

# Under emulation, the guards against speculation only make every system call slow.
kernel_flags='console=ttyS0 quiet loglevel=1 panic=-1 systemd.show_status=0 mitigations=off'

# Shows the guest's console until it prints the given line, and then pulls its plug.
boot_until() {
  local line console
  exec {console}< <(exec qemu-system-x86_64 -accel tcg -cpu Nehalem -m 1024 \
    -nodefaults -display none -serial stdio -no-reboot \
    -kernel "$cache/kernel/vmlinuz" -initrd "$cache/kernel/initrd" -append "$kernel_flags" \
    -drive "file=$work/root.img,format=raw,if=virtio" \
    -drive "file=$work/share.img,format=raw,if=virtio,readonly=on" \
    -drive "file=$work/card.img,format=raw,if=virtio" </dev/null)
  qemu=$!
  while IFS= read -r -t 900 -u "$console" line; do
    line=${line%$'\r'}
    echo "$line" | tee -a "$log"
    if [[ $line == "$1" ]]; then
      kill -KILL "$qemu"
      wait "$qemu" 2>/dev/null || true
      qemu=
      return
    fi
  done
  die "the guest failed; its console is in $log"
}

# prove SCRIPT LINE...: on fresh disks, a boot until each of the lines.
prove() {
  local line
  make_disks "$1"
  for line in "${@:2}"; do
    say "Booting Debian $suite for $1"
    boot_until "$line"
  done
}

runs() { [[ -z $only || $only == "$1" ]]; }

: >"$log"
if runs service; then
  prepare_headset_and_upgrade
  prove inside.sh 'CUT THE POWER' 'ALL PROVEN'
fi

if runs reaching; then
  prove reaching.sh 'THE CARD IS WRITTEN' 'CUT THE POWER' 'ALL PROVEN'
fi

if runs copies; then
  prove copies.sh 'CUT THE POWER' 'ALL PROVEN'
fi

if runs clock; then
  compile ntp
  prove clock.sh 'ALL PROVEN'
fi

if runs upgrade && [[ -n $older ]]; then
  cp "$older" "$share/old.deb"
  prove upgrade.sh 'ALL PROVEN'
fi
