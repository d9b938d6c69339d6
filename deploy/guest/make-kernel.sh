#!/bin/bash
# Usage: make-kernel.sh FOLDER
# Unpacks Debian 12's kernel into FOLDER, with the modules that the guest needs. Nothing is installed on this machine.
set -euo pipefail
# shellcheck source=deploy/common.sh
source "$(dirname "$0")/../common.sh"
(($# == 1)) || usage 2
need gcc:gcc make:make depmod:kmod cpio:cpio xz:xz-utils

out=$(realpath -m "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

release=$(apt-cache depends linux-image-amd64 | grep -o '6\.1\.0-[0-9]*-amd64' | head -n 1) ||
  die "apt offers no Linux 6.1. The guest is built on Debian 12 for amd64, after 'apt update'."
say "Fetching Linux $release"
apt-get -qq -o APT::Sandbox::User="$(id -un)" download "linux-image-$release" "linux-headers-$release" \
  "linux-headers-${release%-amd64}-common" linux-kbuild-6.1 linux-source-6.1 busybox-static
for package in ./*.deb; do
  dpkg-deb --extract "$package" tree
done

say "Building gpio-sim, which Debian leaves out, and the stand-in PWM and SPI"
mkdir extra
cp "$repo/deploy/guest/board.c" extra
tar -xf tree/usr/src/linux-source-6.1.tar.xz -C extra --strip-components 3 --occurrence \
  linux-source-6.1/{drivers/gpio/gpio-sim.c,drivers/gpio/gpiolib.h,kernel/irq/irq_sim.c}
# irq_sim is meant to be built in: as a module it needs a licence, and an exported way to raise an interrupt.
sed -i -e 's/handle_simple_irq(irq_to_desc(\(.*\)));/generic_handle_irq(\1);/' \
  -e '$a #include <linux/module.h>' -e '$a MODULE_LICENSE("GPL");' extra/irq_sim.c
echo 'obj-m += board.o gpio-sim.o irq_sim.o' >extra/Kbuild
headers=$work/tree/usr/src/linux-headers-$release
sed -i "s|/usr/src/|$work/tree/usr/src/|g" "$headers/Makefile"
make --silent -C "$headers" M="$work/extra" modules
install -D -t "tree/lib/modules/$release/extra" extra/*.ko
depmod --basedir tree "$release"

mkdir -p initrd/{dev,root}
boot_modules='virtio_pci virtio_blk crc32c_generic ext4'
# The kernel asks for ciphers and code pages by name, so no module depends on them.
wifi_modules='mac80211_hwsim aes_generic ccm cmac ctr gcm ghash-generic'
card_modules='vfat nls_ascii nls_cp437 nls_utf8'
stick_modules='usb_f_mass_storage usb-storage sd_mod exfat loop'
# shellcheck disable=SC2086 # One argument for each module.
modprobe --dirname "$work/tree" --set-version "$release" --show-depends \
  --all $boot_modules $wifi_modules $card_modules $stick_modules \
  usbhid hid-generic dummy_hcd usb_f_hid gpio-sim board |
  sed -n "s|^insmod $work/tree/*\([^ ]*\).*|\1|p" | sort -u | (cd tree && cpio --quiet -pd ../initrd)
cp "tree/lib/modules/$release"/modules.{builtin,builtin.modinfo,order} "initrd/lib/modules/$release"
depmod --basedir initrd "$release"
cp tree/bin/busybox initrd
cat >initrd/init <<INIT
#!/busybox sh
/busybox mount -t devtmpfs devices /dev
/busybox modprobe -a $boot_modules
/busybox mount -t ext4 /dev/vda /root
/busybox mount -t ext4 -o ro /dev/vdb /root/mnt
/busybox cp -a /lib/modules /root/usr/lib/
exec /busybox switch_root /root /sbin/init
INIT
chmod +x initrd/init

mkdir -p "$out"
(cd initrd && find . | cpio --quiet --create --format newc --owner 0:0) >"$out/initrd"
cp "tree/boot/vmlinuz-$release" "$out/vmlinuz"
