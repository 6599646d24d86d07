# shellcheck shell=bash
# The card's three partitions, for scripts/image. It needs no loop device, and mounts nothing.

# fill_boot_folder ROOT FOLDER - move what the Pi's firmware reads out of the root.
fill_boot_folder() {
  mkdir -p "$1/boot/firmware"
  mv "$1/boot/firmware" "$2"
  # Without a Pi's firmware, this is only where qemu is given the kernel from.
  [ -e "$2/config.txt" ] || cp "$1"/boot/{vmlinuz,initrd.img}-* "$2"
  rm -f "$1"/boot/{vmlinuz,initrd.img}-* "$2/cmdline.txt"
  mkdir "$1/boot/firmware"
  # There is no CMA size, with which a Pi 4 does not boot. box-state checks all that is written to.
  echo "console=tty0 root=PARTUUID=52424f58-02 ro rootwait fsck.mode=skip net.ifnames=0" >"$2/cmdline.txt"
  sed 's/$/\r/' box/ribbon_box/ribbon-box.txt >"$2/ribbon-box.txt"
}

# write_card IMAGE BOOT-FOLDER ROOT
write_card() {
  # In MiB. The state's file system has two block groups, and so a spare superblock.
  local start=4 boot=256 state=256 root
  root=$(($(du -sm "$3" | cut -f1) * 11 / 10 + 32))
  rm -f "$1"
  truncate -s $((start + boot + root + state))M "$1"
  sfdisk --quiet "$1" <<END
label: dos
label-id: 0x52424f58
start=${start}MiB, size=${boot}MiB, type=c
start=$((start + boot))MiB, size=${root}MiB, type=83
start=$((start + boot + root))MiB, type=83
END
  mkfs.vfat -F 32 -s 1 -n RIBBON --offset $((start * 2048)) "$1" $((boot * 1024)) 2>&1 |
    sed '/^mkfs.fat [0-9]/d; /block count mismatch/d' # It compares with the whole card.
  mcopy -i "$1@@${start}M" -s "$2"/* ::
  mke2fs -q -F -t ext4 -O ^has_journal -m 0 -L root -d "$3" \
    -E offset=$(((start + boot) << 20)),nodiscard "$1" ${root}M
  mke2fs -q -F -t ext4 -b 4096 -i 65536 -m 0 -e remount-ro -L state \
    -E offset=$(((start + boot + root) << 20)),nodiscard "$1" ${state}M
}
