#!/bin/sh
# Removes a container once standard input closes, which the kernel does even when the shell is
# killed outright. Arguments: the engine (docker or podman), its address (empty when the service
# dies with the shell), the container's name, and folders to remove afterwards.
# The last line of input says how far the shell got: "created" or "removed".

request() {
  case $address in
    unix://*) set -- "$1" --unix-socket "${address#unix://}" "http://engine/containers/$name$2" ;;
    *) set -- "$1" "http://${address#tcp://}/containers/$name$2" ;;
  esac
  curl -q --silent --noproxy '*' --max-time 10 --output /dev/null --write-out '%{http_code}' -X "$@"
}

# No one tool is on every machine.
remove() {
  if [ -n "$address" ]; then
    request POST /kill
    case $(request DELETE '?force=true&v=true') in 204 | 404) return ;; esac
    [ "$engine" = docker ] && docker --host "$address" rm --force --volumes "$name" && return
    podman --url "$address" rm --force --volumes --time 0 "$name" && return
  fi
  # Podman's containers outlive its service, and its command needs none.
  [ "$engine" = podman ] && podman rm --force --volumes --time 0 "$name"
}

# All in functions, because an AppImage takes this file away when the shell dies.
main() {
  engine=$1 address=$2 name=$3
  shift 3
  trap '' HUP INT TERM
  state=
  while read -r line; do state=$line; done

  [ "$state" = removed ] || remove
  # The request that makes the container may still have been under way.
  [ -n "$state" ] || for _ in 1 2; do
    sleep 1
    remove
  done
  rm -rf -- "$@"
  exit
}

main "$@"
