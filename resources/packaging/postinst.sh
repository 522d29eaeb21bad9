#!/bin/sh
# Installs the AppArmor profile without which Ubuntu 24.04 denies Chromium its sandbox.
set -e
[ "$1" = configure ] || exit 0
command -v apparmor_parser >/dev/null 2>&1 && [ -d /etc/apparmor.d ] || exit 0

shipped=@FOLDER@/resources/apparmor-profile
profile=/etc/apparmor.d/opt.@PACKAGE@.@EXECUTABLE@

parses() {
  apparmor_parser --skip-kernel-load --skip-cache --quiet "$profile" >/dev/null 2>&1
}

install -m 644 "$shipped" "$profile"
# AppArmor 3 knows no rule for user namespaces, and a profile that it cannot read fails its start.
parses || sed -e '/^abi /d' -e '/^ *userns,$/d' "$shipped" >"$profile"
if ! parses; then
  rm -f "$profile"
elif aa-enabled --quiet 2>/dev/null; then
  apparmor_parser --replace --skip-cache "$profile" || true
fi
