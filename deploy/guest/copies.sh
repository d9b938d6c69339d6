#!/bin/bash
# Runs in the guest at each of two boots: the recordings go to USB sticks and to a remote, under the real units.
set -Eeuo pipefail
# shellcheck source=deploy/guest/claims.sh
source /mnt/claims.sh
# shellcheck source=deploy/guest/hardware.sh
source /mnt/hardware.sh
# shellcheck source=deploy/guest/sticks.sh
source /mnt/sticks.sh

study=/var/lib/edgeemo/recordings
unit=edgeemo-stick@sda1.service
server=/var/tmp/server

unit_is() { [[ $(systemctl show "$unit" --value -p SubState) == "$1" ]]; }
stick_says() { says copies "\"stick\":\{\"phase\":\"$1\",\"message\":\"[^\"]*$2"; }
light_is() { pin_is 5 "$1" && pin_is 6 "$2" && pin_is 13 "$3"; }
has_written() { [[ -e /sys/block/sda && $(stick_bytes written) -gt $1 ]]; }
is_clean() { fsck.vfat -n "$(findmnt --noheadings --output SOURCE /run/inside)"; }
put_key() { printf '%s\r\n' "$1" >edgeemo-key.txt; }

pull_and_wait() {
  pull_stick
  within 180 'it is pulled, and its unit ends' eval 'says copies "plugged.:false" && unit_is dead'
}

# has_study FOLDER: every file of the study is there, byte for byte, and no unfinished one.
has_study() {
  local file
  for file in "$study"/*; do
    cmp "$file" "$1"/guest_*/"${file##*/}" || return
  done
  ! compgen -G "$1/guest_*/*~*"
}

has_the_first() { cmp "$study"/000001*.edf ./*/000001*.edf && grep ^000001 ./*/trials.csv; }

record() {
  edgeemo send record >/dev/null
  within 120 'a recording takes EEG' says recording '"phase":"recording"'
  sleep 8
  edgeemo send label "{\"label\":\"$1\",\"seconds\":5}" >/dev/null
  edgeemo send record '{"on":false}' >/dev/null
}

# stays_untouched CLAIM STICK COMMAND...: the command holds once the stick is plugged in, and nothing is written.
stays_untouched() {
  local before
  before=$(cksum <"$sticks/$2")
  plug_stick "$2"
  within 120 "$1" eval "unit_is exited && $(printf '%q ' "${@:3}")"
  pull_and_wait
  holds 'and not a byte of it has changed' test "$before" = "$(cksum <"$sticks/$2")"
}

install_and_record() {
  dpkg --install /mnt/edgeemo.deb >/run/last
  printf 'device = "guest"\nsource.from = "sim"\nrgb_led = { red = 5, green = 6, blue = 13 }\n' \
    >/etc/edgeemo/config.toml
  systemctl restart edgeemo
  keep_messages
  within 120 'the simulated wearer gives emotions' says state '"emotion":"'
  record calm
  record sad
  holds 'the timer for the remote is off' not systemctl is-active edgeemo-remote.timer

  make_stick fat 64 mkfs.vfat -F 32
  stays_untouched 'with no key in the settings, a stick is left alone' fat test ! -e /run/edgeemo-stick/mount
  key=$(edgeemo stick-key 2>/run/last)
  within 120 'stick-key switches the copies on' says copies '"stick":\{"phase":"waiting"'
  holds 'the page gives the same key' test "$(curl -fsS 127.0.0.1:8420/edgeemo-key.txt)" = "$key"
}

refuse_strangers() {
  stays_untouched 'a stick with no key file is refused' fat stick_says refused 'no edgeemo-key.txt'
  make_stick exfat 160 mkfs.exfat
  on_stick exfat rw put_key 'the-key-of-another-study'
  stays_untouched "and so is one with another study's key" exfat stick_says refused 'does not hold'
  make_stick minix 16 mkfs.minix
  stays_untouched 'a file system that could hold links is not mounted' minix stick_says refused 'not FAT32 or exFAT'

  on_stick fat rw put_key "${key^^}"
  echo "UUID=$(blkid -p -O 1048576 -s UUID -o value "$sticks/fat") /media vfat noauto" >/etc/fstab
  stays_untouched 'a disk of /etc/fstab is left alone, even with the key' fat test ! -e /run/edgeemo-stick/sda1.plugged
  : >/etc/fstab
  systemctl daemon-reload
}

copy_to_a_stick() {
  local recordings=("$study"/*.edf)
  ln -s /etc/edgeemo/config.toml "${recordings[0]%.edf}.link"
  mkfifo "${recordings[0]%.edf}.pipe"
  plug_stick fat
  within 180 'a FAT32 stick with the key gets both recordings' stick_says 'done' '2 closed recordings \(2 new\)'
  within 30 'the light is green' light_is 0 1 0
  holds 'and the stick is unmounted by then' not grep /dev/sda1 /proc/[0-9]*/mounts
  holds 'the daemon is as confined as before' is_confined
  pull_and_wait
  holds 'its file system is clean' on_stick fat ro is_clean
  holds 'a link and a pipe among the recordings were passed over' on_stick fat ro not compgen -G '*/*.[lp]i[np][ke]'
  rm "$study"/*.{link,pipe}
  holds 'the rest is there byte for byte' on_stick fat ro has_study .
  holds 'doctor tells of it' finds 'ok +stick .*checked copy'
}

# A file that starts with a recording's name goes with it, and this one makes the copy take a while.
add_bulk() {
  local recordings=("$study"/*.edf)
  head -c "$1" /dev/urandom >"${recordings[-1]%.edf}.bulk"
  chown edgeemo: "$study"/*.bulk
}

fill_a_stick() {
  make_stick small 16 mkfs.vfat
  on_stick small rw put_key "$key"
  plug_stick small
  within 300 'a stick that is too small says so' stick_says failed 'is full. It lacks 1 of 2'
  within 30 'the light is red' light_is 1 0 0
  within 30 'and health has the problem' says health '"stick":"The stick is full'
  pull_and_wait
  holds 'it has the first recording, with its row alone, and no unfinished file' on_stick small ro \
    eval 'has_the_first && ! grep ^000002 ./*/trials.csv && ! ls ./*/*~*'
}

# pull_early STICK
pull_early() {
  on_stick "$1" rw put_key "$key"
  plug_stick "$1"
  within 300 "the $1 stick is being written" has_written 3000000
  holds 'the daemon says not to pull it' stick_says copying ''
  look_at_the_copier
  pull_and_wait
  holds 'the user edgeemo wrote it, with no capability, on a private mount where nothing can be run' copier_was_confined
  within 60 'pulled in the midst of that, it gets a message' stick_says failed 'pulled too early'
  holds 'the recording that it had got by then is whole, with its row' on_stick "$1" ro has_the_first
  plug_stick "$1"
  within 400 'plugged in again, it gets the rest' stick_says 'done' '2 closed recordings \(1 new\)'
  holds 'which was read back from the medium' test "$(stick_bytes read)" -gt "$bulk_bytes"
  within 30 'the problem is gone from health' not says health '"stick"'
  pull_and_wait
  holds 'and every file is whole' on_stick "$1" ro has_study .
}

# It starts one process alone, so that the copy is still going afterwards.
look_at_the_copier() {
  local processes
  mapfile -t processes </sys/fs/cgroup/system.slice/*stick.slice/"$unit"/cgroup.procs
  grep -H '' "/proc/${processes[-1]}"/{status,mounts} /proc/1/mounts >/run/copier
}

copier_was_confined() {
  local marks='Name:\sedgeemo|Uid:\s[1-9]|Cap(Eff|Prm):\s0+$|NoNewPrivs:\s1|Seccomp:\s2'
  [[ $(grep -cE "status:($marks)" /run/copier) == 6 ]] &&
    grep 'sda1 .*nosuid,nodev,noexec.*nosymfollow' /run/copier && ! grep '^/proc/1/.*sda1' /run/copier
}

send_to_a_remote() {
  rm "$study"/*.bulk
  echo 'copies.remote = "lab:study"' >>/etc/edgeemo/config.toml
  systemctl restart edgeemo
  runuser -u edgeemo -- rclone config create lab webdav url=http://127.0.0.1:8080 &>/run/last
  holds 'doctor notices that the timer is off' finds 'timer is off'

  # The same timer, in less time.
  mkdir /etc/systemd/system/edgeemo-remote.timer.d
  printf '[Timer]\nOnActiveSec=1\nOnUnitInactiveSec=45\nAccuracySec=1\n' \
    >/etc/systemd/system/edgeemo-remote.timer.d/soon.conf
  systemctl --quiet enable --now edgeemo-remote.timer
  within 300 'with the server away, the remote fails and says why' says health '"remote":"[^"]*failed.*refused'
  mkdir "$server"
  systemd-run --quiet rclone serve webdav --addr 127.0.0.1:8080 "$server"
  within 800 'once it is there, the timer sends everything' says copies '"remote":\{"phase":"done"'
  holds 'byte for byte' has_study "$server/study"
  systemctl --quiet disable --now edgeemo-remote.timer
}

boot_with_a_stick() {
  plug_stick fat
  keep_messages
  within 400 'after a boot, a stick that is there gets what is new' stick_says 'done' '2 closed recordings \(1 new\)'
  pull_and_wait
  holds 'and keeps the recording that was deleted from the device, with its row' on_stick fat ro \
    sh -c 'ls ./*/000001*.edf ./*/000003*.edf && grep -c ^00000 ./*/trials.csv | grep -x 3'
  dpkg --purge edgeemo &>/run/last
  holds 'purging leaves no unit or rule' not compgen -G '/lib/*/*/*edgeemo*'
  echo 'ALL PROVEN'
  sleep infinity
}

bulk_bytes=24000000
make_header
make_reader
if [[ -e $sticks/fat ]]; then
  boot_with_a_stick
fi

install_and_record
refuse_strangers
copy_to_a_stick
add_bulk "$bulk_bytes"
fill_a_stick
make_stick fat32 64 mkfs.vfat -F 32
pull_early fat32
pull_early exfat
send_to_a_remote

recordings=("$study"/*.edf)
edgeemo send recordings "{\"delete\":\"$(basename "${recordings[0]}" .edf)\"}" >/dev/null
record calm
sync
echo 'CUT THE POWER'
sleep infinity
