#!/bin/bash
# Usage: deploy/check-packages.sh [PROGRAM]
# Builds the .deb, the archive and the .NET tool for this machine, and runs the main job from each,
# outside the checkout. Given a published PROGRAM, it compiles no native one.
# Nothing is installed on this machine; guest/prove.sh tests installing.
set -euo pipefail
# shellcheck source=deploy/common.sh
source "$(dirname "$0")/common.sh"
[[ $# -le 1 && ${1:-} != -* ]] || usage 2 >&2
need lintian:lintian

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
"$repo/deploy/package.sh" --out "$work" "$(host_architecture)${1:+=$1}" >/dev/null

say "The .deb"
lintian --allow-root --fail-on error "$work"/*.deb
dpkg-deb --extract "$work"/*.deb "$work/deb"
program=$work/deb/usr/bin/edgeemo
runs_main_job "$program"

say "Its man page and completion"
manual=$(zcat "$work/deb/usr/share/man/man1/edgeemo.1.gz")
commands=$("$program" --help | sed -n '/^Commands:/,$s/^  \([a-z]\+\).*/\1/p')
[[ $commands == *doctor* ]] || die "--help lists no commands."
for command in $commands; do
  grep -q "^\.BI\? \"\?$command\b" <<<"$manual" || die "deploy/package/edgeemo.1 lacks the command $command."
done
# shellcheck source=deploy/package/completion.bash
source "$work/deb/usr/share/bash-completion/completions/edgeemo"
completes() {
  COMP_WORDS=(edgeemo "${@:2}") COMP_CWORD=$(($# - 1))
  _edgeemo "$program"
  [[ ${COMPREPLY[*]} == "$1" ]] || die "'edgeemo ${*:2}' completes to '${COMPREPLY[*]}', not '$1'."
}
completes doctor doc
completes --state-dir run --sta

say "The archive"
tar -xf "$work"/*.tar.gz -C "$work"
runs_main_job "$work"/edgeemo-*-linux-*/edgeemo

say "The .NET tool"
dotnet pack "$repo/src/EdgeEmo" -o "$work/feed" -v quiet
# Only this folder is asked, so that no namesake on a public feed can stand in.
(cd "$work" && dotnet tool install EdgeEmo --version "$(version)" --source feed --tool-path tool >/dev/null)
DOTNET_ROOT=${DOTNET_ROOT:-$(dirname "$(realpath "$(command -v dotnet)")")} runs_main_job "$work/tool/edgeemo"
say "Every package runs"
