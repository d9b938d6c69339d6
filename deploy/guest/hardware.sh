# shellcheck shell=bash
# The guest's virtual hardware: a dongle on a real USB stack, a header of 28 pins, PWM and SPI.

gadget=/sys/kernel/config/usb_gadget/dongle

# add_interface NUMBER REPORT_BYTES DESCRIPTOR_HEX...
add_interface() {
  local interface=$gadget/functions/hid.$1
  mkdir "$interface"
  echo "$2" >"$interface/report_length"
  # The kernel takes the descriptor from a single write.
  printf '%b' "$(printf '\\x%s' "${@:3}")" | dd of="$interface/report_desc" bs=256 iflag=fullblock status=none
  ln -s "$interface" "$gadget/configs/only.1"
}

make_hardware() {
  modprobe --all usbhid hid-generic dummy_hcd usb_f_hid board
  make_header

  # The ids, strings and descriptors of a real dongle. Its first interface is silent.
  mkdir -p "$gadget"/{strings/0x409,configs/only.1}
  echo 0x1234 >"$gadget/idVendor"
  echo 0xed02 >"$gadget/idProduct"
  echo 'Emotiv Systems Pty Ltd' >"$gadget/strings/0x409/manufacturer"
  echo 'Receiver Dongle L01' >"$gadget/strings/0x409/product"
  cat /mnt/moods/serial >"$gadget/strings/0x409/serialnumber"
  add_interface 0 3 06 ff f0 09 10 a1 00 09 11 75 08 95 03 15 81 25 7f 81 02 c0
  add_interface 1 32 06 ff ff 09 02 a1 00 09 03 75 08 95 20 15 81 25 7f 81 02 09 04 75 08 95 06 b1 02 c0
}

make_header() {
  modprobe gpio-sim
  mountpoint -q /sys/kernel/config || mount -t configfs configfs /sys/kernel/config
  local chip=/sys/kernel/config/gpio-sim/pi
  mkdir -p "$chip/header"
  echo 28 >"$chip/header/num_lines"
  echo pinctrl-bcm2711 >"$chip/header/label"
  echo 1 >"$chip/live"
  header=/sys/devices/platform/$(<"$chip/dev_name")/$(<"$chip/header/chip_name")
  udevadm settle
}

plug() { echo dummy_udc.0 >"$gadget/UDC"; }

unplug() {
  switch_off
  echo >"$gadget/UDC"
}

feel() { ln -sfn "/mnt/moods/$1" /run/mood; }

# switch_on [MOOD]
switch_on() {
  feel "${1:-rest}"
  # A real headset keeps time however busy the machine is.
  chrt --fifo 10 /mnt/play /dev/hidg1 &
  headset=$!
}

switch_off() {
  kill "$headset"
  wait "$headset" || true
}

pin_is() { [[ $(<"$header/sim_gpio$1/value") == "$2" ]]; }

# The button joins its pin to ground.
press() {
  echo pull-down >"$header/sim_gpio$1/pull"
  sleep 0.2
  echo pull-up >"$header/sim_gpio$1/pull"
}
