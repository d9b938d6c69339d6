# shellcheck shell=bash
# Three virtual radios: the device's own, a router's and a phone's. The last two each have a network stack to
# themselves, so whatever passes between them and the device has gone through the air.

home_name='Café: up; stairs'
home_password=' back\slash "and" blanks #1'
declare -A holder

on() { nsenter --target "${holder[$1]}" --net --mount --uts "${@:2}"; }
hex() { printf %s "$1" | od -An -tx1 | tr -d ' \n'; }

# give_radio NAME INTERFACE
give_radio() {
  unshare --net --mount --uts sleep infinity &
  holder[$1]=$!
  within 20 "the $1 has a stack of its own" grep -x sleep "/proc/$!/comm"
  iw phy "$(<"/sys/class/net/$2/phy80211/name")" set netns "${holder[$1]}"
  on "$1" sh -c "echo $1 >/proc/sys/kernel/hostname && ip link set lo up && ip link set $2 up"
}

make_air() {
  modprobe --all aes_generic ccm cmac ctr gcm
  modprobe mac80211_hwsim radios=3
  udevadm settle
  give_radio router wlan1
  give_radio phone wlan2
  on router ip address add 192.168.77.1/24 dev wlan1
  on router dnsmasq --port 0 --dhcp-range 192.168.77.10,192.168.77.50 --leasefile-ro --pid-file=/run/router-dhcp.pid

  # The phone's own Avahi, through which it looks up .local names.
  on phone sh -c "mount -t tmpfs none /run/avahi-daemon && mount -t tmpfs none /etc/avahi &&
    printf '[server]\nenable-dbus=no\nuse-ipv6=no\n' >/etc/avahi/avahi-daemon.conf &&
    avahi-daemon --daemonize --no-chroot"
}

router_on() {
  printf '%s\n' interface=wlan1 "ssid2=$(hex "$home_name")" hw_mode=g channel=1 wpa=2 wpa_key_mgmt=WPA-PSK \
    rsn_pairwise=CCMP "wpa_passphrase=$home_password" >/run/router.conf
  on router hostapd -B -P /run/router.pid /run/router.conf >/dev/null
}

router_off() { kill "$(</run/router.pid)"; }

phone_leaves() {
  [[ ! -f /run/phone.pid ]] || kill "$(</run/phone.pid)"
  while [[ -f /run/phone.pid ]]; do sleep 0.2; done
  on phone ip -4 address flush dev wlan2
  on phone ip link set wlan2 up
}

phone_sees() { on phone iw dev wlan2 scan flush | grep -A 30 "SSID: $1"; }
phone_wifi() { on phone wpa_cli -p /run/phone -i wlan2 "$@"; }

# On a busy host a handshake can time out, after which the phone would wait ever longer before the next.
phone_is_on_wifi() {
  sleep 2
  [[ $(phone_wifi list_networks) != *TEMP-DISABLED* ]] || phone_wifi reassociate
  phone_wifi status | grep wpa_state=COMPLETED
}

# phone_joins NAME PASSWORD
phone_joins() {
  phone_leaves
  { echo ctrl_interface=/run/phone && wpa_passphrase "$1" "$2" | sed "s/ssid=.*/ssid=$(hex "$1")/; /#psk/d"; } \
    >/run/phone.conf
  on phone wpa_supplicant -B -P /run/phone.pid -i wlan2 -c /run/phone.conf >/dev/null
  within 240 "the phone joins '$1'" phone_is_on_wifi
  # shellcheck disable=SC2016 # udhcpc sets these.
  printf '#!/bin/sh\n[ "$1" != bound ] || ip address add "$ip/$mask" dev "$interface"\n' >/root/lease
  chmod +x /root/lease
  within 60 'and gets an address' on phone udhcpc --now --quit --interface wlan2 --script /root/lease
}

# browse URL [CURL_FLAG]...
browse() { on phone curl -sS --max-time 120 --cookie /root/cookies --cookie-jar /root/cookies "$@"; }
