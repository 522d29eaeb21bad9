#!/bin/sh
# Runs a command once the app that asked for it has ended, and has let go of its single-instance
# lock and its profile. That app holds a pipe open, which the kernel closes however it ends.
# Arguments: a named pipe, or an empty word for standard input; then the command.

pipe=$1
shift

# Inherited descriptors would keep an old AppImage mounted. Only bash can close those above 9.
if [ -n "${BASH_VERSION:-}" ]; then
  for fd in /proc/$$/fd/*; do
    fd=${fd##*/}
    [ "$fd" -gt 2 ] && eval "exec $fd>&-"
  done
fi

if [ -p "$pipe" ]; then
  # Opening a pipe only to read would wait for a writer, and the app may be gone already.
  # shellcheck disable=SC2094 # Nothing is written.
  exec 3<>"$pipe" <"$pipe" 3>&-
  rm -f -- "$pipe"
fi
read -r _
exec "$@" </dev/null
