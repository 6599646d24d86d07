# shellcheck shell=bash
# The two packages that go on the card, for scripts/image.

# package_build_directory BUILD FOLDER - wrap a program that is built already, in seconds. The
# result has no maintainer scripts but one, and runs only on this machine's release of Debian.
package_build_directory() {
  local tree=$2/tree programs libraries
  meson install -C "$1" --no-rebuild --quiet --strip --destdir "$tree"
  mapfile -t programs < <(find "$tree" -type f -executable)
  libraries=$(objdump -p "${programs[@]}" | awk '$1 == "NEEDED" { print "*/" $2 }' | sort -u |
    xargs dpkg-query --search | grep -v -e ^diversion -e '-cross:' -e ^lib32 -e i386: | cut -d: -f1 | sort -u | paste -sd,)
  mkdir "$tree/DEBIAN"
  cat >"$tree/DEBIAN/control" <<END
Package: ribbon-printer-app
Version: $(dpkg-parsechangelog --show-field Version)
Architecture: $(dpkg --print-architecture)
$(grep ^Maintainer: debian/control)
Depends: curl, fontconfig, fonts-dejavu-core, $libraries
Description: a build directory, for scripts/check-box
END
  printf '#!/bin/sh -e\nsystemd-sysusers\nsystemctl enable ribbon-printer-app\n' |
    install /dev/stdin "$tree/DEBIAN/postinst"
  dpkg-deb --build -Znone "$tree" "$2" >/dev/null
  scripts/package --build=all
  cp build-package/ribbon-printer-box_*.deb "$2"
}
