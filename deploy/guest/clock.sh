#!/bin/bash
# Runs in the guest: under its unit, which forbids asking the kernel, the daemon learns that the clock is synchronised.
set -Eeuo pipefail
# shellcheck source=deploy/guest/claims.sh
source /mnt/claims.sh

clock_is() { says health "\"clock\":\"$1\""; }

# The daemon remembers a known time until the next boot.
start_afresh() {
  systemctl stop edgeemo
  rm -rf /var/lib/edgeemo "$heard/health"
  systemctl start edgeemo
}

dpkg --install /mnt/edgeemo.deb >/run/last
echo 'device = "guest"' >/etc/edgeemo/config.toml
systemctl restart edgeemo
keep_messages
within 120 'with no time service, the clock counts as unsynchronised' clock_is unsynchronised

printf '[Time]\nNTP=127.0.0.1\nFallbackNTP=\nConnectionRetrySec=2\n' >/etc/systemd/timesyncd.conf
systemctl start systemd-timesyncd
start_afresh
within 120 'and so it does while systemd-timesyncd reaches no server' clock_is unsynchronised
edgeemo send clock "{\"time\":$((EPOCHSECONDS + 86400))}" >/dev/null
within 60 "a phone's time is taken" clock_is phone

/mnt/ntp &
within 300 'when timesyncd has reached a server, that takes over' clock_is synchronised

# The kernel stays marked as synchronised, as chrony or ntpd would leave it.
systemctl stop systemd-timesyncd
holds "timesyncd's files are gone" test ! -e /run/systemd/timesync
start_afresh
within 120 'without them, the daemon learns it from timedatectl' clock_is synchronised
holds 'all under its confinement' is_confined
echo 'ALL PROVEN'
sleep infinity
