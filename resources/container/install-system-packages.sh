#!/bin/sh
# Installs the apt packages that a file lists, one a line. With none, it needs no apt or network.
set -e
[ -s "$1" ] || exit 0
if ! command -v apt-get >/dev/null; then
  echo "System packages need apt, which the base image lacks. Choose a container.base_image" \
    "made from Debian or Ubuntu." >&2
  exit 1
fi
export DEBIAN_FRONTEND=noninteractive
apt-get update --quiet=2
xargs -d '\n' apt-get install --yes --no-install-recommends --option Dpkg::Use-Pty=0 -- <"$1"
rm -rf /var/lib/apt/lists/*
