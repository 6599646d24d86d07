# shellcheck shell=bash
# What the scripts share. They source it from the top of the tree.

build=${RIBBON_BUILD:-build}

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# packages_of GROUP... - list those groups of scripts/packages, as this system needs them.
packages_of() {
  awk -v groups=" $* " -v release="$(cat /etc/debian_version)" '
    { sub(/#.*/, "") }
    /^\[/ { gsub(/[][]/, " "); wanted = index(groups, $0); next }
    release ~ /^(12|bookworm)/ { gsub(/[^ ]+@13/, "") }
    wanted { gsub(/@13/, ""); for (i = 1; i <= NF; i++) print $i }' scripts/packages
}

# install_packages GROUP... - install what is missing from those groups of scripts/packages.
install_packages() {
  local package missing=()
  while read -r package; do
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done < <(packages_of "$@")
  [ ${#missing[@]} -gt 0 ] || return 0
  echo "Installing ${missing[*]}"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    "${missing[@]}" >/dev/null
}

# install_cross_packages ARCHITECTURE - the compiler and the libraries for another one.
install_cross_packages() {
  as_root dpkg --add-architecture "$1"
  as_root apt-get update -qq
  as_root apt-get install -y -qq --no-install-recommends "crossbuild-essential-$1"
  as_root apt-get build-dep -y -qq --no-install-recommends --host-architecture "$1" ./
}

# A compiler can take a gigabyte, which a Raspberry Pi may have only once.
compile_jobs() {
  awk -v cores="$(nproc)" '/^MemTotal/ {
    jobs = int($2 / 900000); print (jobs < 1 ? 1 : jobs < cores ? jobs : cores) }' /proc/meminfo
}

# compile [MESON-OPTION...] - configure the build directory and bring it up to date.
compile() {
  if [ ! -f "$build/build.ninja" ]; then
    meson setup "$build" "$@"
  elif [ $# -gt 0 ]; then
    meson configure "$build" "$@"
  fi
  build_targets all
}

# run_pytest [NAME=VALUE...] -- ARGUMENT... - as root, in a network and mount namespace of its own.
run_pytest() {
  local variables=("RIBBON_BUILD=$build" PYTHONDONTWRITEBYTECODE=1)
  while [ "$1" != -- ]; do variables+=("$1") && shift; done
  as_root unshare --net --mount env "${variables[@]}" /usr/bin/python3 -m pytest "${@:2}"
}

# use_sanitizer address|thread|fuzz - configure a build directory for it, and make that the one in use.
# The fuzz build is the address one with the counters that libFuzzer steers by, which are slow.
use_sanitizer() {
  local sanitizers=$1 flags="-gline-tables-only -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS"
  if [ "$1" != thread ]; then
    sanitizers=address,undefined
    flags+=" -fno-sanitize-recover=all"
  fi
  [ "$1" != fuzz ] || flags+=" -fsanitize=fuzzer-no-link"
  build=${RIBBON_BUILD:-build-$1}
  [ -f "$build/build.ninja" ] ||
    CXX=clang++ meson setup "$build" -Dtests=true -Doptimization=1 -Db_lundef=false \
      -Db_sanitize="$sanitizers" -Dcpp_args="$flags"
}

# build_targets TARGET... - one run shows every error.
build_targets() { ninja -C "$build" -k 0 -j "$(compile_jobs)" "$@"; }
