# shellcheck shell=bash
# Throwaway Debian systems in a folder, for scripts that run as root from the top of the tree.

root_tree=/build/tree

# make_root DIRECTORY 12|13|sid - unless it is there already, from this machine's own apt source.
make_root() {
  local -A suites=([12]=bookworm [13]=trixie [sid]=sid)
  local source
  [ ! -e "$1/usr/sbin/policy-rc.d" ] || return 0
  apt-get update -qq
  # shellcheck disable=SC2016  # apt expands it.
  source=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' 'Created-By: Packages' | sort -u | sed -n 1p)
  [ -n "$source" ] || { echo "This machine has no apt source for Debian itself." >&2 && return 1; }
  rm -rf --one-file-system "$1"
  mkdir -p "$1"
  unshare --mount debootstrap --variant=minbase "${suites[$2]}" "$1" "$source"
  apt-config dump | { grep -i '^Acquire::https\?::Proxy' || true; } >"$1/etc/apt/apt.conf.d/proxy"
  # The index of unstable expires within a week, and a mirror may lag. Signatures are still checked.
  [ "$2" != sid ] || echo 'Acquire::Check-Valid-Until "false";' >"$1/etc/apt/apt.conf.d/lagging-mirror"
  echo force-unsafe-io >"$1/etc/dpkg/dpkg.cfg.d/throwaway"
  # No package may start its daemon. This comes last, since it also marks the root as whole.
  printf '#!/bin/sh\nexit 101\n' | install /dev/stdin "$1/usr/sbin/policy-rc.d"
}

# copy_tree DIRECTORY - give the root the files that git tracks, as they are now, and nothing else.
copy_tree() {
  local tree=$1$root_tree
  rm -rf --one-file-system "$tree"
  mkdir -p "$tree"
  git ls-files -z | xargs -0 cp -a --no-preserve=ownership --parents -t "$tree"
  git -C "$tree" init --quiet
  git -C "$tree" add --all --force
  cp --remove-destination /etc/hosts /etc/resolv.conf "$1/etc"
}

# in_root DIRECTORY COMMAND... - run it in the root's tree. Its mounts and processes end with it.
# A chroot would not do: no user namespace can be made inside one.
in_root() {
  # shellcheck disable=SC2016  # The inner shell expands them.
  env -i PATH=/usr/sbin:/usr/bin:/sbin:/bin HOME=/root LANG=C.UTF-8 DEBIAN_FRONTEND=noninteractive \
    ${http_proxy:+"http_proxy=$http_proxy"} \
    unshare --mount --uts --ipc --pid --kill-child bash -ec '
      mount --bind "$0" "$0" && cd "$0"
      mount -t proc proc proc && mount -t tmpfs -o mode=755 tmpfs run
      mount --rbind /dev dev && mount --rbind /sys sys
      pivot_root . mnt && hash -r && umount --lazy /mnt
      cd "$1"
      # Not the last command, so that this shell stays as process 1 and buries the orphans.
      "${@:2}"; exit' "$1" "$root_tree" "${@:2}" </dev/null
}
