#!/bin/bash
# Usage: deploy/check-unit.sh
# Fails if systemd rates a unit's exposure higher than docs/install.md says.
set -euo pipefail
# shellcheck source=deploy/common.sh
source "$(dirname "$0")/common.sh"
need systemd-analyze:systemd

for unit in "$repo"/systemd/*.service; do
  name=$(basename "$unit")
  stated=$(sed -n "s/^| \`$name\` |.*| \([0-9]\)\.\([0-9]\) |$/\1\2/p" "$repo/docs/install.md")
  [[ -n $stated ]] || die "docs/install.md gives no exposure for $name."
  report=$(systemd-analyze security --offline=true --threshold=$((10#$stated)) "$unit") ||
    die "$name is too exposed: $report"
  tail -n 1 <<<"$report"
done
