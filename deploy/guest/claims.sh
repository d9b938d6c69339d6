# shellcheck shell=bash
# How a script in the guest states a claim. The first that fails switches the guest off.

heard=/run/heard
export DEBIAN_FRONTEND=noninteractive SYSTEMD_PAGER=cat SYSTEMD_COLORS=0

fail() {
  trap - ERR
  set +e
  echo "FAILED: $*"
  tail -n 30 "$heard"/* /run/last 2>/dev/null | cut -c 1-600
  journalctl -b -u 'edgeemo*' -n 60 -o short-monotonic
  journalctl -b -u NetworkManager -u wpa_supplicant -n 20 -o short-monotonic | cut -c 1-200
  systemctl poweroff --force --force
}
trap 'fail "line $LINENO: $BASH_COMMAND"' ERR

# Starting a process is slow under emulation, so waiting starts none.
exec {never}<> <(:)

# within SECONDS CLAIM COMMAND...
within() {
  local start=${EPOCHREALTIME/./} microseconds
  until "${@:3}" &>/run/last; do
    ((${EPOCHREALTIME/./} - start < $1 * 1000000)) || fail "$2"
    read -r -t 0.1 -u "$never" || true
  done
  microseconds=$((${EPOCHREALTIME/./} - start))
  (($1 == 0 || microseconds <= $1 * 1000000)) || fail "$2 (too late)"
  printf 'ok %4d.%d s  %s\n' $((microseconds / 1000000)) $((microseconds / 100000 % 10)) "$2"
}

holds() { within 0 "$@"; }

service_has() { [[ $(systemctl show edgeemo --value -p "$1") == "$2" ]]; }
is_confined() {
  local status
  status=/proc/$(systemctl show edgeemo --value -p MainPID)/status
  [[ $(grep -cE '^(Uid:\s[1-9]|CapBnd:\s0+$|NoNewPrivs:\s1|Seccomp:\s2)' "$status") == 4 ]]
}
not() { ! "$@"; }
finds() { { edgeemo doctor || true; } | tee /dev/stderr | grep -E "$1"; }
fingerprint() {
  find /etc/edgeemo/config.toml /var/lib/edgeemo/{profiles,recordings} -type f -exec sha256sum {} + | sort
}

# Keeps the last message of each topic of the embedded broker in a file, over restarts of the daemon.
keep_messages() {
  local topic payload
  mkdir -p "$heard"
  while sleep 1; do
    mosquitto_sub -h 127.0.0.1 -v -t 'edgeemo/guest/#' -T edgeemo/guest/signals 2>/dev/null || true
  done | while read -r topic payload; do
    echo "$payload" >"$heard/${topic##*/}"
  done &
}

# says TOPIC PATTERN: the topic's last message matches.
says() { [[ -f $heard/$1 && $(<"$heard/$1") =~ $2 ]]; }

echo "$(sed -n 's/^PRETTY_NAME="\(.*\)"/\1/p' /etc/os-release), Linux $(uname -r), $(systemctl --version | sed -n 1p)"
