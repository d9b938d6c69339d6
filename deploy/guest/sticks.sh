# shellcheck shell=bash
# The guest's USB sticks: disk images behind a mass storage gadget, on a real USB stack.

sticks=/var/tmp/sticks
reader=/sys/kernel/config/usb_gadget/stick

make_reader() {
  modprobe --all dummy_hcd usb_f_mass_storage usb-storage sd_mod
  mkdir -p "$sticks" /run/inside "$reader"/{configs/only.1,functions/mass_storage.0}
  echo 0x1d6b >"$reader/idVendor"
  echo 0x0104 >"$reader/idProduct"
  ln -s "$reader/functions/mass_storage.0" "$reader/configs/only.1"
}

# The loop device stands for the researcher's own computer.
# on_stick NAME ro|rw COMMAND...
on_stick() {
  local status=0
  mount -o "loop,offset=1M,$2" "$sticks/$1" /run/inside
  (cd /run/inside && "${@:3}") || status=$?
  umount /run/inside
  return "$status"
}

# make_stick NAME MEGABYTES MKFS...
make_stick() {
  truncate -s "$2M" "$sticks/volume"
  "${@:3}" "$sticks/volume" >/dev/null
  truncate -s "$(($2 + 1))M" "$sticks/$1"
  echo 'start=2048, type=c' | sfdisk --quiet "$sticks/$1"
  dd if="$sticks/volume" of="$sticks/$1" bs=1M seek=1 conv=sparse,notrunc status=none
  rm "$sticks/volume"
}

plug_stick() {
  echo "$sticks/$1" >"$reader/functions/mass_storage.0/lun.0/file"
  echo dummy_udc.0 >"$reader/UDC"
}

pull_stick() {
  echo >"$reader/UDC"
  echo >"$reader/functions/mass_storage.0/lun.0/file"
}

# stick_bytes read|written: since it was plugged in.
stick_bytes() {
  local counts
  read -ra counts </sys/block/sda/stat
  if [[ $1 == read ]]; then echo $((512 * counts[2])); else echo $((512 * counts[6])); fi
}
