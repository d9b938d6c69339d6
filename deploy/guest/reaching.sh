#!/bin/bash
# Runs in the guest at each of three boots: from installing, through the card's file and the hotspot, to a home network.
set -Eeuo pipefail
# shellcheck source=deploy/guest/claims.sh
source /mnt/claims.sh
# shellcheck source=deploy/guest/air.sh
source /mnt/air.sh

card=/boot/firmware
passphrase='grüne Wiese 42'
hotspot_password='hotspot-secret-9'
broker_password='broker-secret-5'
hotspot=http://10.42.0.1:8420
at_home=http://guest.local:8420

page_listens_on() { [[ $(ss -Hltn 'sport = 8420') == *" $1:8420 "* ]]; }
gives() { [[ $(browse "${@:2}" -o /dev/null -w '%{http_code}') == "$1" ]]; }
wifi() { browse "$1/wifi" -X POST | tee /dev/stderr | jq -e --arg home "$home_name" "$2"; }
join() { browse "$hotspot/wifi" --data "$(jq -n --arg name "$1" --arg password "$2" '$ARGS.named')" | grep joining; }
wifi_logged() { journalctl -b -u edgeemo-hotspot -o cat | tail -n 1 | grep "^Wi-Fi: $1"; }
stored_networks() { [[ $(find /etc/NetworkManager/system-connections -type f | wc -l) == "$1" ]]; }
as_notepad_unicode() { printf '\xff\xfe' && sed 's/$/\r/' | iconv -f UTF-8 -t UTF-16LE; }
# With the zero bytes gone, UTF-16 reads as ASCII.
card_holds() { tr -d '\0' </dev/vdc | grep -ac "$1"; }

set_up_from_a_shell() {
  mkfs.vfat /dev/vdc >/dev/null
  mkdir -p "$card"
  echo "/dev/vdc $card vfat defaults 0 0" >>/etc/fstab
  systemctl daemon-reload
  mount "$card"
  printf '[keyfile]\nunmanaged-devices=interface-name:wlan1;interface-name:wlan2\n' \
    >/etc/NetworkManager/conf.d/others.conf

  dpkg --install /mnt/edgeemo.deb >/run/last
  holds 'left alone, the page is on loopback' page_listens_on 127.0.0.1
  holds 'nothing is announced' test ! -e /etc/avahi/services/edgeemo.service
  within 20 "and the hotspot's service has ended" eval 'systemctl show edgeemo-hotspot | grep -x ActiveState=inactive'

  edgeemo setup >/run/setup
  holds 'setup opens the page' page_listens_on 0.0.0.0
  holds 'and prints a QR code and the .local name' eval 'grep █ /run/setup && grep guest.local /run/setup'
  holds 'its link works' curl -fsS "$(grep -om 1 'http://127.*' /run/setup)"
  holds 'and so does its passphrase' curl -fsS 127.0.0.1:8420/login --data "$(sed -n 's/.*only now: //p' /run/setup)"
  edgeemo setup --close >/run/last
  holds 'setup --close puts it back on loopback' page_listens_on 127.0.0.1
  holds 'and ends the announcement' test ! -e /etc/avahi/services/edgeemo.service

  printf 'passphrase = "%s"\n[light]\nbrightnes = 0.2\n' "$passphrase" >"$card/edgeemo.toml"
  systemctl restart edgeemo
  holds 'a bad file on the card does not stop the daemon, and changes nothing' page_listens_on 127.0.0.1
  holds 'the card says why' grep "line 3.*light.brightness" "$card/edgeemo-status.txt"
  within 30 'and so does health' \
    sh -c "mosquitto_sub -h 127.0.0.1 -t 'edgeemo/+/health' -C 1 -W 5 | grep 'line 3.*light.brightness'"

  shred --zero --remove "$card/edgeemo.toml"
  as_notepad_unicode >"$card/EdgeEmo.toml.txt" <<TOML
passphrase = "$passphrase"
device = "from-card"

[mqtt]
password = "$broker_password"

[hotspot]
enabled = true
name = "EdgeEmo-guest"
password = "$hotspot_password"
TOML
  sync
  holds 'a file as Notepad saves Unicode is on the card, with its secrets' card_holds "$hotspot_password"
  echo 'THE CARD IS WRITTEN'
}

take_in_the_card() {
  within 240 'after a boot with that card the service runs' service_has ActiveState active
  holds 'its page is open' page_listens_on 0.0.0.0
  within 30 "it has the card's settings and the broker's password" \
    mosquitto_sub -h 127.0.0.1 -u edgeemo -P "$broker_password" -t edgeemo/from-card/state -C 1 -W 5
  holds 'the card says where the page is' grep "$hotspot" "$card/edgeemo-status.txt"
  holds 'no sector of the card holds a secret' not card_holds "Wiese\|$hotspot_password\|$broker_password"
  holds "the daemon's user cannot read the hotspot's password" \
    not setpriv --reuid edgeemo --regid edgeemo --clear-groups grep -rs "$hotspot_password" /etc /run/NetworkManager -q
  holds 'the daemon has no root, capabilities or new privileges, and a system call filter' is_confined
}

use_the_hotspot() {
  make_air
  within 120 'with no known network, the hotspot opens' phone_sees EdgeEmo-guest
  holds 'it is WPA2 with CCMP alone' \
    eval "phone_sees EdgeEmo-guest >/run/scan && grep 'RSN:' /run/scan && ! grep -E 'WPA:|TKIP' /run/scan"
  router_on
  phone_joins EdgeEmo-guest "$hotspot_password"
  holds 'the page asks for the passphrase' eval "browse $hotspot/ | grep 'id=\"passphrase\"'"
  holds 'without it, the Wi-Fi is out of bounds' gives 401 "$hotspot/wifi" -X POST
  holds 'a wrong one is refused' gives 403 "$hotspot/login" --data 'green meadow 42'
  holds "the card's is taken" gives 204 "$hotspot/login" --data "$passphrase"

  holds 'the page asks to join a network that is not there' join Nowhere whatever-it-is
  within 300 'the hotspot comes back' wifi_logged 'hotspot.*Nowhere'
  phone_joins EdgeEmo-guest "$hotspot_password"
  holds 'the page says that it was not found' wifi "$hotspot" '.problem | contains("not found")'
  # shellcheck disable=SC2016 # jq's own variable.
  holds "and lists the router's network" wifi "$hotspot" '.in_reach[0] | .name == $home and .security == "WPA2"'

  holds 'the page asks to join that with a wrong password' join "$home_name" not-the-password
  within 300 'the hotspot comes back' wifi_logged 'hotspot.*stairs'
  phone_joins EdgeEmo-guest "$hotspot_password"
  holds 'the page blames the password' wifi "$hotspot" '.phase == "hotspot" and (.problem | contains("password"))'
  holds 'and no network is stored' stored_networks 0

  holds 'the page asks again with the right password' join "$home_name" "$home_password"
  within 240 'the device joins' wifi_logged connected
  phone_joins "$home_name" "$home_password"
  within 60 'the phone finds it as guest.local' gives 401 "$at_home/"
  holds 'and signs in' gives 204 "$at_home/login" --data "$passphrase"
  holds 'from there the page cannot change the network' gives 400 "$at_home/wifi" --data '{"name":"Other"}'
  within 30 'Avahi lists the page' eval "avahi-browse -rtp _http._tcp | grep 'EdgeEmo.*guest.local.*;8420;'"
  holds 'no secret is in the journal' \
    not eval "journalctl -b | grep -E 'Wiese|$hotspot_password|$broker_password|slash|not-the-password'"
  holds 'the daemon was never restarted' service_has NRestarts 0
  echo "            the hotspot's service holds $(grep -oP 'RssAnon:\s*\K.*' \
    "/proc/$(systemctl show edgeemo-hotspot --value -p MainPID)/status") besides the program's file"
  sync
  echo 'CUT THE POWER'
}

lose_and_find_the_router() {
  make_air
  within 240 'after a power cut with the router still off, the hotspot opens' wifi_logged hotspot
  phone_joins EdgeEmo-guest "$hotspot_password"
  holds 'the phone is still signed in' gives 200 "$hotspot/"
  phone_leaves
  router_on
  within 600 'with the router back and nobody on the hotspot, the device returns to its network' wifi_logged connected
  router_off
  within 360 'when the router goes, the hotspot opens again' wifi_logged hotspot

  dpkg --purge edgeemo &>/run/last
  within 30 'purging closes the hotspot' not phone_sees EdgeEmo-guest
  holds 'and removes the secrets and the announcement' \
    test ! -e /etc/edgeemo -a ! -e /etc/avahi/services/edgeemo.service
  holds 'but keeps the network' stored_networks 1
  echo 'ALL PROVEN'
}

echo >>/root/boots
case $(wc -l </root/boots) in
  1) set_up_from_a_shell ;;
  2)
    take_in_the_card
    use_the_hotspot
    ;;
  *) lose_and_find_the_router ;;
esac
sleep infinity
