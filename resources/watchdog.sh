#!/bin/sh
# Ends a process tree once standard input closes, which the kernel does even when the shell is
# killed outright. Arguments: the tree's marker and, optionally, a folder to remove afterwards.
# The first line of input is the id of the tree's root, which leads its own process group.

marker="SHINYDESK_TREE_$1="
scratch=$2
trap '' HUP INT TERM

read -r root
while read -r _; do :; done

# A child that starts its own session leaves the group, but keeps the marker in its environment.
marked() {
  if [ -d /proc/self ]; then
    grep -lsF -- "$marker" /proc/[0-9]*/environ | cut -d/ -f3
  else
    ps -axEww -o pid= -o command= | MARK=$marker awk '
      index($0, ENVIRON["MARK"]) && !index($0, "MARK=" ENVIRON["MARK"]) { print $1 }'
  fi
}

# One that also clears its environment is found through its parent.
with_descendants() {
  if [ -d /proc/self ]; then
    cat /proc/[0-9]*/stat | sed 's/ (.*) . / /'
  else
    ps -ax -o pid= -o ppid=
  fi | awk -v roots="$*" '
    { parent[$1] = $2 }
    END {
      count = split(roots, list, " ")
      for (i = 1; i <= count; i++) tree[list[i]] = 1
      do {
        grown = 0
        for (pid in parent) if (!(pid in tree) && (parent[pid] in tree)) grown = tree[pid] = 1
      } while (grown)
      for (pid in tree) print pid
    }'
}

# Several rounds, because a process may fork between being listed and being killed.
for _ in 1 2 3 4 5; do
  pids=$(marked)
  [ -n "$pids" ] && pids=$(with_descendants $pids)
  [ -n "$root" ] && kill -s KILL -- "-$root"
  root=
  [ -z "$pids" ] && break
  kill -s KILL $pids
done

[ -z "$scratch" ] || rm -rf -- "$scratch"
