#!/bin/bash
# Usage: deploy/package.sh [--out FOLDER] [ARCHITECTURE[=PROGRAM]]...
# Builds a .deb and a .tar.gz for amd64, arm64 or (by default) both, into artifacts/packages.
# With =PROGRAM, that published program is packed and nothing is compiled.
set -euo pipefail
# shellcheck source=deploy/common.sh
source "$(dirname "$0")/common.sh"

out=$repo/artifacts/packages
targets=()
while (($#)); do
  case $1 in
    --out) out=$(realpath -m "${2:?--out needs a folder}") && shift ;;
    amd64 | arm64 | amd64=?* | arm64=?*) targets+=("$1") ;;
    -h | --help) usage 0 ;;
    *) usage 2 >&2 ;;
  esac
  shift
done
((${#targets[@]})) || targets=(amd64 arm64)
need dpkg-deb:dpkg

umask 022
parts=$repo/deploy/package
version=$(version)
maintainer=${EDGEEMO_MAINTAINER:-'The EdgeEmo maintainers <edgeemo@example.org>'}
SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(git -C "$repo" log -1 --format=%ct 2>/dev/null || date +%s)}
export SOURCE_DATE_EPOCH
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$out"

# The machine number in the ELF header: a package with the other one would install and never start.
check_program() {
  local -A machines=([amd64]=3e00 [arm64]=b700)
  [[ -f $2 && $(od -An -tx1 -j18 -N2 "$2" | tr -d ' ') == "${machines[$1]}" ]] || die "$2 is not a program for $1."
  [[ ! -e $2.dll ]] || die "$2 needs the .NET runtime. Give the program that 'dotnet publish' makes."
  runs_on_bookworm "$2" || say "Warning: $2 needs glibc $(glibc_needed_by "$2"), so Bookworm will refuse its package"
}

copy_manual() {
  mkdir -p "$1"
  cp -r "$repo/README.md" "$repo/docs" "$1"
  install -m 644 "$parts/copyright" "$1"
  chmod -R u=rwX,go=rX "$1"
}

make_deb() {
  local root=$work/$1 docs=$work/$1/usr/share/doc/edgeemo
  install -D -m 755 "$2" "$root/usr/bin/edgeemo"
  install -D -m 644 "$repo/config.toml" "$root/etc/edgeemo/config.toml"
  install -D -m 644 -t "$root/lib/systemd/system" "$repo"/systemd/*
  install -D -m 644 -t "$root/lib/udev/rules.d" "$parts"/*.rules
  install -D -m 755 -t "$root/usr/libexec/edgeemo" "$parts/serve-stick"
  install -D -m 644 "$parts/completion.bash" "$root/usr/share/bash-completion/completions/edgeemo"
  install -D -m 644 "$parts/lintian-overrides" "$root/usr/share/lintian/overrides/edgeemo"
  gzip -9n <"$parts/edgeemo.1" | install -D -m 644 /dev/stdin "$root/usr/share/man/man1/edgeemo.1.gz"
  copy_manual "$docs"
  printf 'edgeemo (%s) stable; urgency=medium\n\n  * Version %s.\n\n -- %s  %s\n' \
    "$version" "$version" "$maintainer" "$(date -uRd "@$SOURCE_DATE_EPOCH")" | gzip -9n >"$docs/changelog.gz"

  install -D -m 755 -t "$root/DEBIAN" "$parts"/{postinst,prerm,postrm}
  echo /etc/edgeemo/config.toml >"$root/DEBIAN/conffiles"
  (cd "$root" && find lib usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)
  sed -e "s|@VERSION@|$version|" -e "s|@ARCHITECTURE@|$1|" -e "s|@MAINTAINER@|$maintainer|" \
    -e "s|@GLIBC@|$(glibc_needed_by "$2")|" \
    -e "s|@SIZE@|$(du -sk --apparent-size "$root" | cut -f 1)|" "$parts/control" >"$root/DEBIAN/control"
  dpkg-deb --root-owner-group -Zxz -z2 --build "$root" "$out/edgeemo_${version}_$1.deb" >/dev/null
  echo "$out/edgeemo_${version}_$1.deb"
}

make_archive() {
  local name=edgeemo-$version-linux-$1
  copy_manual "$work/$name"
  install -m 755 "$2" "$work/$name/edgeemo"
  install -m 755 -t "$work/$name" "$parts/serve-stick"
  install -m 644 -t "$work/$name" "$repo"/{config.toml,LICENSE,systemd/*} \
    "$parts"/{*.rules,edgeemo.1,completion.bash}
  tar -C "$work" --sort=name --owner=0 --group=0 --numeric-owner --mtime="@$SOURCE_DATE_EPOCH" \
    -czf "$out/$name.tar.gz" "$name"
  echo "$out/$name.tar.gz"
}

for target in "${targets[@]}"; do
  architecture=${target%%=*}
  program=${target#*=}
  [[ $target == *=* ]] || program=$(publish "$architecture")
  check_program "$architecture" "$program"
  make_deb "$architecture" "$program"
  make_archive "$architecture" "$program"
done
