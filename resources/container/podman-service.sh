#!/bin/sh
# Runs Podman's API service. Arguments: the podman command and the address to listen on.
#
# The watchdog ends all that has its marker in the environment, and their descendants. This script
# keeps the marker, but Podman must not: it leaves daemons that the user's other containers share.
for marker in $(env | sed -n 's/^\(SHINYDESK_TREE_[0-9a-f]*\)=.*/\1/p'); do
  unset "$marker"
done
"$1" system service --time=0 "$2"
exit
