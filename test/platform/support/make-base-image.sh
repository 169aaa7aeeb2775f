#!/usr/bin/env bash
# Makes the like of node:24-slim where no image can be pulled: make-base-image.sh FILE.tar
set -euo pipefail
root=$(mktemp -d)
trap 'rm -rf --one-file-system "$root"' EXIT

debootstrap --variant=minbase bookworm "$root"
rm -r "$root/usr/local" "$root"/var/cache/apt/archives/*.deb
micromamba create --yes --quiet --always-copy --prefix "$root/usr/local" --relocate-prefix /usr/local \
  --override-channels --channel conda-forge nodejs=24

chmod 755 "$root"
mkdir -p "$(dirname "$1")"
tar --create --file "$1.part" --directory "$root" --exclude={./usr/local/include,./usr/share/{doc,locale,man},./var/lib/apt/lists,./dev/*} .
mv "$1.part" "$1"
