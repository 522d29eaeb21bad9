#!/bin/sh
set -e
case $1 in
  remove | purge | abort-install) ;;
  *) exit 0 ;;
esac

profile=/etc/apparmor.d/opt.@PACKAGE@.@EXECUTABLE@
if [ -f "$profile" ] && aa-enabled --quiet 2>/dev/null; then
  apparmor_parser --remove "$profile" || true
fi
rm -f "$profile"
