#!/bin/bash
# Usage: deploy/check-unit.sh
# Fails unless systemd rates each unit's exposure 2.0 or lower.
set -euo pipefail
# shellcheck source=deploy/common.sh
source "$(dirname "$0")/common.sh"
need systemd-analyze:systemd

for unit in "$repo"/systemd/*.service; do
  report=$(systemd-analyze security --offline=true --threshold=20 "$unit") || die "$unit is too exposed: $report"
  tail -n 1 <<<"$report"
done
