#!/bin/sh
# Runs bubblewrap. Arguments: the sandbox's state folder, then the command.
# An interrupt would end bubblewrap, and the app with it, so this hands it to the app instead.

state=$1
shift

# The app is process 2 in the sandbox, and a child of the process that bubblewrap reports.
interrupt_app() {
  init=$(sed -n 's/.*"child-pid": *\([0-9]*\).*/\1/p' "$state/info")
  for status in $(grep -ls "^PPid:[[:space:]]*$init\$" /proc/[0-9]*/status); do
    pid=${status#/proc/}
    grep -qs '^NSpid:.*[[:space:]]2$' "$status" && kill -s INT "${pid%/status}"
  done
}
trap 'interrupt_app; interrupted=1' INT

# With no trap of its own, a background job would start with interrupts ignored.
# Nor would it get standard input, on which a spare interpreter learns its app.
exec 5<&0
(
  trap : INT
  # bubblewrap passes on what it inherits, and an open folder is a way out of the sandbox.
  for open in /proc/self/fd/*; do
    [ "${open##*/}" -le 2 ] || eval "exec ${open##*/}>&-"
  done
  exec "$@" 3>"$state/info" 4<"$state/filter"
) <&5 &
sandbox=$!
echo "$sandbox" >"$state/pid"

interrupted=1
while [ -n "$interrupted" ]; do
  interrupted=
  wait "$sandbox"
  code=$?
done

# bubblewrap reports a signal as an exit code, and SIGKILL is the sign of too little memory.
[ "$code" -ne 137 ] || kill -s KILL $$
exit "$code"
