#!/bin/bash
# Usage: mark-offline.sh SECONDS [OPTION]...
# Run it beside the central broker. A device's will stays with its site's broker, so a site that dies would stay online.
# This marks a device offline after SECONDS without a state, and online again with its next one.
# Each OPTION goes to mosquitto_sub and mosquitto_pub, such as: -h HOST -u mark-offline
set -euo pipefail
if [[ ! ${1:-} =~ ^[1-9][0-9]*$ ]]; then
  sed -n '2,5s/^# //p' "$0" >&2
  exit 2
fi
limit_seconds=$1
options=("${@:2}")
declare -A heard_at=() is_offline=()

# A mark that fails, as while the broker restarts, is tried again.
mark() { mosquitto_pub "${options[@]}" -q 1 -r -t "edgeemo/$1/availability" -m "$2"; }

hear() {
  [[ $1 =~ ^edgeemo/([^/]+)/(state|availability)\ (.*) ]] || return 0
  local device=${BASH_REMATCH[1]} topic=${BASH_REMATCH[2]} payload=${BASH_REMATCH[3]}
  if [[ $topic == availability && $payload != online ]]; then
    heard_at[$device]=
    is_offline[$device]=yes
    return
  fi
  heard_at[$device]=$SECONDS
  if [[ $topic == state && ${is_offline[$device]:-} ]]; then
    mark "$device" online || return 0
  fi
  is_offline[$device]=
}

mark_the_silent() {
  local device since
  for device in "${!heard_at[@]}"; do
    since=${heard_at[$device]}
    if [[ $since ]] && ((SECONDS - since > limit_seconds)); then
      mark "$device" offline || return 0
      heard_at[$device]=
      is_offline[$device]=yes
    fi
  done
}

exec {messages}< <(exec mosquitto_sub "${options[@]}" -v -t 'edgeemo/+/state' -t 'edgeemo/+/availability')
subscriber=$!
trap 'kill "$subscriber" 2>/dev/null' EXIT
checked_at=$SECONDS
while kill -0 "$subscriber" 2>/dev/null; do
  if read -r -t 1 -u "$messages" message; then
    hear "$message"
  fi
  if ((SECONDS != checked_at)); then
    checked_at=$SECONDS
    mark_the_silent
  fi
done
exit 1
