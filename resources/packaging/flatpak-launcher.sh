#!/bin/sh
# Starts the app inside its Flatpak.

# Unlike /tmp, this is on disk, so uploads fit, and a second launch finds the first one there.
export TMPDIR=/var/tmp

# Flatpak gives a display only where there is no Wayland.
[ -n "${DISPLAY:-}" ] || set -- --ozone-platform=wayland "$@"

# Flatpak allows Chromium no namespaces of its own. zypak gets them from Flatpak instead.
# shellcheck disable=SC2050 # The export fills in the placeholder.
[ @SANDBOX@ = zypak ] && exec zypak-wrapper /app/main/@EXECUTABLE@ "$@"
exec /app/main/@EXECUTABLE@ --no-sandbox "$@"
