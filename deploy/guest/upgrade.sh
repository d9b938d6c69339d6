#!/bin/bash
# Runs in the guest: an older release is installed and used, and then upgraded to this one.
set -Eeuo pipefail
# shellcheck source=deploy/guest/claims.sh
source /mnt/claims.sh
# shellcheck source=deploy/guest/hardware.sh
source /mnt/hardware.sh

config=/etc/edgeemo/config.toml
state=/var/lib/edgeemo
old=$(dpkg-deb --field /mnt/old.deb Version)
new=$(dpkg-deb --field /mnt/edgeemo.deb Version)

classify() { edgeemo classify "$1" | jq -c '[.t, .emotion, .profile]'; }
trials_in() { grep -c '\.edf,' "$1"; }

use_the_old_release() {
  dpkg --install /mnt/old.deb >/run/last
  # Its own file, edited in place as a user would.
  sed -i -e 's/^# device = .*/device = "guest"/' -e 's/^from = .*/from = "sim"/' \
    -e 's/^# calm = 17/calm = 17/' -e 's/^# stressed = 27/stressed = 27/' -e 's/^# subject = .*/subject = "P01"/' \
    -e 's/^rotate_minutes = .*/rotate_minutes = 30/' "$config"
  systemctl restart edgeemo
  keep_messages
  within 120 "release $old runs with its edited settings" says health "\"version\":\"$old\""
  edgeemo send record >/dev/null
  edgeemo send calibrate '{"seconds":8,"rest_seconds":1}' >/dev/null
  within 600 'it records a calibration, which ends verified' says calibration '"phase":"done".*"trust":"verified"'
  sleep 10
  edgeemo send record '{"on":false}' >/dev/null
  recordings=("$state"/recordings/*.edf)
  classify "${recordings[0]}" >/run/states

  # The daemon stores a profile again once it has brought its model up to date.
  fingerprint | grep -v '\.profile$' >/run/before
}

upgrade() {
  dpkg --force-confold --install /mnt/edgeemo.deb &>/run/last
  within 120 "the upgrade starts release $new, under the same device id" says health "\"version\":\"$new\""
  holds 'the settings, the recording and its table are byte for byte as they were' sha256sum --check /run/before
  holds 'the service is confined, and has not been restarted' eval 'is_confined && service_has NRestarts 0'
  holds 'no unit has failed' test -z "$(systemctl --failed --no-legend list-units 'edgeemo*')"
  rm "$heard/state"
  within 120 'the old profile classifies, and is still verified' says state '"emotion":"[a-z]+".*"trust":"verified"'
  holds 'with all its trials' says status '"trials":12'
  within 400 'a pin follows the wearer' eval 'pin_is 17 1 || pin_is 27 1'
  holds 'the copies are off' says copies '"off".*"off"'
  holds 'the page opens' curl -fsS 127.0.0.1:8420/
  holds 'doctor finds no fault' edgeemo doctor
}

open_the_old_study() {
  local name
  name=$(basename "${recordings[0]}" .edf)
  holds 'the old recording is listed' eval "edgeemo send recordings | grep $name"
  holds 'and can be downloaded' eval "curl -fsS 127.0.0.1:8420/recordings/$name.edf | cmp - ${recordings[0]}"
  holds 'it gives the emotions that it gave before' diff /run/states <(classify "${recordings[0]}")
  holds 'its table trains a profile' edgeemo train "$state/recordings/trials.csv" --out /run/again.profile
  holds 'and is exported as BIDS' eval "edgeemo export $state/recordings /run/bids && ls /run/bids/sub-P01"

  edgeemo send record >/dev/null
  within 60 'a new recording takes the next number, for the same subject' says recording '"file":"000002_.*"P01"'
  sleep 8
  edgeemo send label '{"label":"calm","seconds":5}' >/dev/null
  within 300 'a new trial joins the old profile' says status '"trials":13'
  holds 'and the old table' test "$(trials_in "$state/recordings/trials.csv")" = 13
}

make_header
use_the_old_release
upgrade
open_the_old_study
echo 'ALL PROVEN'
sleep infinity
