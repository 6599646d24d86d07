# shellcheck shell=bash
# The Debian system on the card, for scripts/image.

# What the two packages do not bring by themselves. All that ribbon-printer-box depends on is here
# too, so that a kept root has it already.
image_packages=(
  systemd-sysv systemd-timesyncd udev dbus kmod initramfs-tools zstd e2fsprogs dosfstools fdisk
  network-manager wpasupplicant dnsmasq-base nftables iw wireless-regdb iproute2 avahi-daemon
  python3 tzdata ca-certificates fonts-urw-base35 poppler-data
)

# apt_source LABEL - where this machine gets that part of Debian from.
apt_source() {
  # shellcheck disable=SC2016  # apt expands it.
  apt-get indextargets --format '$(REPO_URI)' "Label: $1" 'Created-By: Packages' | sort -u | sed -n 1p
}

# make_base_root DIRECTORY arm64|amd64 12|13 - unless it is there already.
make_base_root() {
  local -A suites=([12]=bookworm [13]=trixie)
  local root=$1 suite=${suites[$3]} packages=("${image_packages[@]}" "linux-image-$2") sources security
  [ ! -e "$root.whole" ] || return 0
  [ "$2" != arm64 ] || packages+=(raspi-firmware firmware-brcm80211)
  # Phones still give some zones their former names, which Debian 13 keeps apart.
  [ "$3" = 12 ] || packages+=(tzdata-legacy)
  sources=("deb $(apt_source Debian) $suite main non-free-firmware")
  security=$(apt_source Debian-Security)
  [ -z "$security" ] || sources+=("deb $security $suite-security main non-free-firmware")
  rm -rf --one-file-system "$root"
  # shellcheck disable=SC2016  # The hook's shell expands it.
  mmdebstrap --mode=root --variant=apt --architectures="$2" --include="${packages[*]}" \
    --aptopt="$(apt-config dump | grep -i '^Acquire::https\?::Proxy' || echo '# No proxy.')" \
    --dpkgopt=box/image/base/dpkg.cfg --skip=cleanup/apt/lists \
    --setup-hook="cp -r box/image/base/$2/. \"\$1\"" "$suite" "$root" "${sources[@]}"
  touch "$root.whole"
}

# install_into_root DIRECTORY PACKAGE... - also over the same version.
install_into_root() {
  local root=$1
  rm -rf "$root/packages"
  install -D -m 644 -t "$root/packages" "${@:2}"
  printf '#!/bin/sh\nexit 101\n' | install /dev/stdin "$root/usr/sbin/policy-rc.d"
  cp --remove-destination /etc/hosts /etc/resolv.conf "$root/etc"
  root_tree=/packages in_root "$root" sh -c \
    'dpkg --install ./*.deb 2>/dev/null || apt-get install -y -qq --no-install-recommends --fix-broken --no-remove'
}

# finish_root DIRECTORY - make a copy of the root read-only and anonymous. Its files are hard links
# to the kept root's, so each is replaced and none is edited.
finish_root() {
  local unit
  cp -r --remove-destination box/image/files/. "$1"
  (
    cd "$1" || exit
    # Nothing may be the same secret on every card, or tell of the machine that built it.
    rm -rf packages usr/sbin/policy-rc.d etc/apt/apt.conf.d/99mmdebstrap etc/apt/sources.list \
      etc/machine-id var/lib/{dbus/machine-id,systemd/random-seed,NetworkManager/*,apt/lists/*} \
      var/cache/apt/* var/log/* tmp/* run/*
    touch etc/machine-id
    ln -sf /run/NetworkManager/resolv.conf etc/resolv.conf
    # Until the link on the state partition exists, the zone is UTC.
    ln -sf /var/lib/ribbon-printer-box/localtime etc/localtime
    for unit in {apt-daily,apt-daily-upgrade,dpkg-db-backup,e2scrub_all}.timer \
      {e2scrub_reap,NetworkManager-wait-online}.service; do
      ln -sf /dev/null "etc/systemd/system/$unit"
    done
  )
}
