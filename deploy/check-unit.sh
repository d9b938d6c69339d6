#!/bin/bash
# Usage: deploy/check-unit.sh
# Fails unless systemd rates the unit's exposure 2.0 or lower.
set -euo pipefail
# shellcheck source=deploy/common.sh
source "$(dirname "$0")/common.sh"
need systemd-analyze:systemd

report=$(systemd-analyze security --offline=true --threshold=20 "$repo/systemd/edgeemo.service") ||
  die "the unit is too exposed: $report"
tail -n 1 <<<"$report"
