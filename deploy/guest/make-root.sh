#!/bin/bash
# Usage: make-root.sh bookworm|trixie IMAGE
# Makes a disk with a small Debian, Mosquitto, what the package needs and suggests, and the tools of the proofs.
# It runs /mnt/inside.sh at boot. Needs root.
set -euo pipefail
# shellcheck source=deploy/common.sh
source "$(dirname "$0")/../common.sh"
(($# == 2)) || usage 2
need mmdebstrap:mmdebstrap mkfs.ext4:e2fsprogs

root=$(mktemp -d)
trap 'rm -rf --one-file-system "$root"' EXIT
chmod 755 "$root"
gpiod=libgpiod3
[[ $1 != bookworm ]] || gpiod=libgpiod2

suggested=network-manager,wpasupplicant,dnsmasq-base,avahi-daemon,rclone
router_and_phone=hostapd,iw,iproute2,udhcpc,curl,libnss-mdns,avahi-utils,dosfstools
sticks=exfatprogs,fdisk
clock=systemd-timesyncd

say "Making a root disk of Debian $1"
mmdebstrap --quiet --variant=essential \
  --include="systemd-sysv,udev,kmod,adduser,mosquitto,mosquitto-clients,jq,$gpiod" \
  --include="$suggested,$router_and_phone,$sticks,$clock" "$1" "$root"
echo guest >"$root/etc/hostname"
echo '127.0.0.1 localhost guest' >"$root/etc/hosts"
systemctl --quiet --root "$root" disable mosquitto.service hostapd.service systemd-timesyncd.service
systemctl --quiet --root "$root" mask serial-getty@ttyS0.service getty.target
cat >"$root/etc/systemd/system/proof.service" <<'UNIT'
[Unit]
SuccessAction=poweroff-immediate
FailureAction=poweroff-immediate

[Service]
ExecStart=/mnt/inside.sh
StandardOutput=tty
TTYPath=/dev/ttyS0

[Install]
WantedBy=multi-user.target
UNIT
systemctl --quiet --root "$root" enable proof.service
mkdir -p "$(dirname "$2")"
mkfs.ext4 -q -F -d "$root" "$2.part" 4G
mv "$2.part" "$2"
