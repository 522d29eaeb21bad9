#!/bin/sh
# Starts the app inside an AppImage. Chromium's sandbox needs user namespaces there, because the
# image is mounted without setuid. Where they are blocked, this says so and does not start the app.

# electron-updater runs a new image once, only to have it installed.
[ -z "${APPIMAGE_EXIT_AFTER_INSTALL:-}" ] || exit 0

here=$(dirname "$(readlink -f "$0")")

setting_is() {
  [ "$(cat "/proc/sys/$1" 2>/dev/null)" = "$2" ]
}

namespaces_work() {
  if command -v unshare >/dev/null 2>&1; then
    unshare --user --map-root-user true 2>/dev/null
  else
    ! setting_is kernel/apparmor_restrict_unprivileged_userns 1 &&
      ! setting_is kernel/unprivileged_userns_clone 0 &&
      ! setting_is user/max_user_namespaces 0
  fi
}

for argument in "$@"; do
  [ "$argument" != --no-sandbox ] || exec "$here/@EXECUTABLE@" "$@"
done
namespaces_work && exec "$here/@EXECUTABLE@" "$@"

name=$(sed -n 's/\\\\/\\/g; s/^Name=//p' "$here/@ID@.desktop")
title="Cannot start $name"
message="This computer does not let the app set up its security sandbox: it blocks unprivileged user namespaces, as Ubuntu 24.04 and later do.

What you can do:
- Install the app's .deb or .rpm package, which works here.
- Ask an administrator for an AppArmor profile that allows \"userns\" for this file.
- If you trust the app and all that it opens, start it from a terminal with --no-sandbox, which turns that protection off."

printf '%s\n\n%s\n' "$title" "$message" >&2
if command -v zenity >/dev/null 2>&1; then
  zenity --error --no-markup --width=480 --title="$title" --text="$message"
elif command -v kdialog >/dev/null 2>&1; then
  kdialog --title "$title" --error "$message"
elif command -v xmessage >/dev/null 2>&1; then
  printf '%s\n\n%s\n' "$title" "$message" | fold -s -w 72 | xmessage -center -title "$title" -file -
elif command -v notify-send >/dev/null 2>&1; then
  notify-send --urgency=critical "$title" "$message"
fi
exit 1
