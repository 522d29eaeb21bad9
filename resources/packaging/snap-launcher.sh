#!/bin/sh
# Starts the app inside its snap. The GNOME snap's script sets up GTK, fonts and graphics.
# Chromium's own sandbox needs a grant from the Snap Store, so snapd's confinement stands in for it.
exec "$SNAP/gnome-platform/command-chain/desktop-launch" "$SNAP/main/@EXECUTABLE@" --no-sandbox "$@"
