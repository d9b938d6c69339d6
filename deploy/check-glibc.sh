#!/bin/bash
# Usage: deploy/check-glibc.sh PROGRAM...
# Fails if a published program needs a newer glibc than Debian 12 (Bookworm) has.
set -euo pipefail
# shellcheck source=deploy/common.sh
source "$(dirname "$0")/common.sh"
[[ $# -ge 1 && $1 != -* ]] || usage 2 >&2

for program; do
  needed=$(glibc_needed_by "$program")
  runs_on_bookworm "$program" || die "$program needs glibc $needed, and Bookworm has $bookworm_glibc."
  # Linked on Bookworm, a program passes the check above even without the functions that keep it so on Debian 13.
  [[ ! -e $program.dbg ]] || grep -qa __wrap_fmod "$program.dbg" || die "$program was linked without old-glibc.c."
  say "$program needs glibc $needed"
done
