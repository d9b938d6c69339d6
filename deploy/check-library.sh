#!/bin/bash
# Usage: deploy/check-library.sh
# Packs EdgeEmo.Core, then builds and runs tests/EdgeEmo.Sample against that package, outside the checkout.
set -euo pipefail
# shellcheck source=deploy/common.sh
source "$(dirname "$0")/common.sh"
(($# == 0)) || usage 2 >&2

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

say "The package"
dotnet pack "$repo/src/EdgeEmo.Core" -o "$work/feed" -v quiet

say "The sample"
mkdir "$work/sample"
cp "$repo"/tests/EdgeEmo.Sample/*.{cs,csproj} "$work/sample"
# EdgeEmo.Core can come only from this feed, and what it depends on from the cache that packing has just filled.
cache=$(dotnet nuget locals global-packages --list | sed -n 's/^global-packages: //p')
cat >"$work/sample/nuget.config" <<XML
<configuration>
  <packageSources>
    <clear />
    <add key="feed" value="$work/feed" />
    <add key="cache" value="$cache" />
  </packageSources>
  <packageSourceMapping>
    <clear />
    <packageSource key="feed"><package pattern="EdgeEmo.Core" /></packageSource>
    <packageSource key="cache"><package pattern="*" /></packageSource>
  </packageSourceMapping>
</configuration>
XML
# The sample has a cache of its own, so that an earlier package of the same version cannot stand in.
NUGET_PACKAGES=$work/packages dotnet build "$work/sample" -o "$work/program" -v quiet -warnaserror -p:NuGetAudit=false

package=$work/packages/edgeemo.core/$(version)
holds() { grep -qsF "$2" "$package/$1" || die "the package's $1 is missing or lacks '$2'."; }
holds lib/net10.0/EdgeEmo.Core.xml '<member name="T:EdgeEmo.Core.Methods.IMethod">'
holds README.md '# EdgeEmo.Core'
holds edgeemo.core.nuspec '<license type="expression">MIT</license>'

output=$(dotnet "$work/program/EdgeEmo.Sample.dll")
echo "$output"
prints() { grep -qE "$1" <<<"$output" || die "the sample printed no line like '$1'."; }
prints 'mean nothing for real EEG'
prints '^Verified: '
prints '^Held-out rounds: (9[5-9]|100) % right with alpha-level$'
prints '^Shuffled labels: [3-6][0-9] % right$'
prints '^Second 20: calm$'
prints '^Second 40: stressed$'
say "The library works from its package"
