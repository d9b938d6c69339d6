#!/bin/bash
# Runs in the guest at each of its two boots. The host watches for the last line of each.
set -Eeuo pipefail
# shellcheck source=deploy/guest/claims.sh
source /mnt/claims.sh
# shellcheck source=deploy/guest/hardware.sh
source /mnt/hardware.sh

password=guest-secret-7
state=/var/lib/edgeemo
was_cut=/root/was-cut
mqtt=(-h 127.0.0.1 -u edgeemo -P "$password")

# Keeps the last message of each topic in a file, and has the wearer feel what a calibration cues.
listen() {
  local topic payload
  mkdir -p "$heard"
  mosquitto_sub "${mqtt[@]}" -v -t 'edgeemo/guest/#' | while read -r topic payload; do
    echo "$payload" >"$heard/${topic##*/}"
    if [[ $topic == */calibration && $payload =~ \"phase\":\"trial\",\"label\":\"([a-z]+) ]]; then
      feel "${BASH_REMATCH[1]}"
    elif [[ $topic == */calibration && $payload == *'"phase":"rest"'* ]]; then
      feel rest
    fi
  done &
}

ask() {
  mosquitto_rr "${mqtt[@]}" -t "edgeemo/guest/request/$1" -e "edgeemo/guest/response/$1" -m "$2" -W 60 |
    grep '"status":"ok"'
}
logged() { journalctl -b -u edgeemo -o cat | grep "$1"; }
positive() { [[ -f $1 && $(<"$1") -gt 0 ]]; }

leave_the_port_to_mosquitto() {
  holds 'a Mosquitto that is enabled later gets port 1883' systemctl enable --now mosquitto
  within 20 'and the service says why it publishes nothing' logged 'Mosquitto needs port 1883'
  systemctl stop mosquitto
  systemctl restart edgeemo
  holds 'the service leaves the port free while Mosquitto is down' systemctl start mosquitto
  holds 'doctor names the remedy' finds 'set mqtt.broker'
  systemctl --quiet disable --now mosquitto
}

# The watchdog's kill has released the pins once before, so only what follows the warning counts.
has_released_despite_config() { logged . | sed -n "\|Trying $state|,\$p" | grep 'GPIO 17 is off'; }

# With a broken configuration, so that no new start can do the switching off.
die_with_outputs_on() {
  local channel=/sys/class/pwm/pwmchip0/pwm0
  within 60 'PWM is driven again' positive "$channel/duty_cycle"
  sed -i '1i not TOML' /etc/edgeemo/config.toml
  systemctl kill --signal KILL --kill-who main edgeemo
  within 30 'when the service is killed, its pins are released' has_released_despite_config
  within 10 'and so is PWM' not positive "$channel/duty_cycle"
  sed -i 1d /etc/edgeemo/config.toml
  systemctl restart edgeemo
}

install_and_wait() {
  dpkg --install /mnt/edgeemo.deb >/run/last
  holds 'installing the package enables and starts the service' service_has ActiveState active
  holds 'it runs without root, capabilities or new privileges, under a system call filter' is_confined
  holds "systemd rates its exposure $(systemd-analyze security edgeemo | grep -oP 'level.*: \K[0-9.]+')" \
    systemd-analyze security --threshold=15 edgeemo
  within 20 'the embedded broker serves states' \
    sh -c "mosquitto_sub -h 127.0.0.1 -t 'edgeemo/+/state' -C 1 -W 5 | grep no_headset"
  leave_the_port_to_mosquitto

  cp /mnt/config.toml /etc/edgeemo/config.toml
  (umask 077 && echo "$password" >/etc/edgeemo/mqtt-password)
  mkdir -p /etc/systemd/system/edgeemo.service.d
  printf '[Service]\nLoadCredential=mqtt-password:/etc/edgeemo/mqtt-password\n' \
    >/etc/systemd/system/edgeemo.service.d/password.conf
  mosquitto_passwd -b -c /etc/mosquitto/passwords edgeemo "$password"
  chown mosquitto /etc/mosquitto/passwords
  printf 'listener 1883 127.0.0.1\npassword_file /etc/mosquitto/passwords\n' >/etc/mosquitto/conf.d/guest.conf
  systemctl daemon-reload
  systemctl restart edgeemo
  sleep 35
  holds 'with no dongle and no broker, the watchdog stays fed' service_has NRestarts 0
  systemctl start mosquitto
  listen
  within 40 'it logs in to Mosquitto with a systemd credential' says availability online
  within 5 'it reports no dongle' says headset no_dongle
}

meet_the_dongle() {
  mkdir -p /run/udev/rules.d
  ln -s /dev/null /run/udev/rules.d/60-edgeemo.rules
  udevadm control --reload
  plug
  within 10 'without the udev rule it reports no permission' says headset no_permission
  holds 'doctor names the node and the rule' finds 'permission .*/dev/hidraw.* group root'
  rm /run/udev/rules.d/60-edgeemo.rules
  udevadm control --reload
  udevadm trigger --subsystem-match=hidraw
  within 10 'with the rule it finds the EEG interface of the two, and reports the headset off' says headset headset_off
  switch_on noise
  within 10 'noise is reported as an unknown key' says headset unknown_key
  holds 'and gives no emotion' says state '"emotion":null'
  feel rest
  within 5 'encrypted EEG is recognised' says headset '"model":"EPOC".*"rate_hz":128,"battery":93'
  within 25 'and gives emotions on Mosquitto' says state '"emotion":"[a-z]+".*"source":"dongle"'
  holds 'doctor finds no fault' edgeemo doctor --capture /run/capture.hex
  sed 's/^/            /' /run/last
  holds 'its capture can be read back' edgeemo inspect /run/capture.hex
}

calibrate_and_show() {
  holds 'a calibration starts by MQTT' ask calibrate '{"seconds":8,"rest_seconds":1}'
  within 240 'and ends verified' says calibration '"phase":"done".*"trust":"verified"'
  feel calm
  within 30 'the pin for calm follows the wearer' eval 'pin_is 17 1 && pin_is 27 0 && says emotion calm'
  feel stressed
  within 30 'and so does the pin for stressed' eval 'pin_is 17 0 && pin_is 27 1 && says emotion stressed'
  within 60 'PWM is driven' positive /sys/class/pwm/pwmchip0/pwm0/duty_cycle
  within 10 'SPI is driven' positive /sys/module/board/parameters/spi_transfers
  within 60 'no output reports a problem' says health '"problems":\{\}'

  holds 'a recording starts' ask record '{"on":true}'
  within 10 'and takes EEG' says recording '"phase":"recording"'
  press 26
  sleep 4
  holds 'and stops' ask record '{"on":false}'
  holds 'a press of the button has marked it' \
    eval "edgeemo inspect --json $state/recordings/*.edf | jq -e '.markers[] | select(.text == \"button\")'"
}

survive() {
  unplug
  within 3 'unplugging is noticed' says headset no_dongle
  within 5 'and the pins go low' pin_is 27 0
  plug
  switch_on stressed
  within 5 'replugging recovers within 5 s' says headset streaming
  within 15 'and emotions return after the warm-up' says state '"emotion":"stressed"'

  holds 'so far it has never been restarted' service_has NRestarts 0
  /mnt/freeze "$(grep -lx engine "/proc/$(systemctl show edgeemo --value -p MainPID)"/task/*/comm | cut -d / -f 5)" &
  within 60 'with its engine thread frozen, it goes offline' says availability offline
  within 5 'because the watchdog has killed it' logged 'Watchdog timeout'
  rm "$heard/state"
  within 40 'and the restarted service classifies again' says state '"emotion":"stressed"'

  die_with_outputs_on
  rm "$heard/state"
  within 40 'it classifies after the kill too' says state '"emotion":"stressed"'

  fingerprint >/run/before
  dpkg --force-confold --install /mnt/next.deb &>/run/last
  holds 'an upgrade keeps the configuration, the profiles and the recordings' diff /run/before <(fingerprint)
  rm "$heard/state"
  within 40 'and the upgraded service uses them' says state '"emotion":"stressed".*"trust":"verified"'
  holds 'the password is in no log' not eval "journalctl -b | grep $password"
}

lose_power() {
  touch "$was_cut"
  sync
  holds 'another recording starts' ask record '{"on":true}'
  sleep 12
  # Each of these rewrites the profile, so the cut comes in the midst of both kinds of writing.
  holds 'a trial is added to the profile' ask label '{"label":"stressed","seconds":5}'
  mosquitto_pub "${mqtt[@]}" -t edgeemo/guest/request/train -m '{}'
  sleep "0.$((RANDOM % 5))"
  echo 'CUT THE POWER'
  sleep infinity
}

after_the_cut() {
  systemctl start mosquitto
  listen
  within 60 'after the power cut the service starts by itself' says availability online
  plug
  switch_on calm
  within 10 'its profile is whole, with the trial that was added last' says status '"trials":13'
  within 40 'and classifies' says state '"emotion":"calm".*"profile":"default"'
  holds 'nothing is reported damaged' not logged damaged
  local recordings=("$state"/recordings/*.edf)
  holds 'the cut recording opens, less its last seconds' \
    eval "edgeemo inspect --json ${recordings[1]} | jq -e '.seconds >= 8'"

  systemctl stop edgeemo
  holds 'the service stops cleanly' service_has Result success
  within 5 'and is offline' says availability offline
  dpkg --purge edgeemo &>/run/last
  holds 'purging leaves the profiles and recordings' \
    test -s "$state/profiles/default.profile" -a -s "${recordings[0]}" -a ! -e /usr/bin/edgeemo
  echo 'ALL PROVEN'
  sleep infinity
}

make_hardware
if [[ -e $was_cut ]]; then
  after_the_cut
fi

install_and_wait
meet_the_dongle
calibrate_and_show
survive
lose_power
