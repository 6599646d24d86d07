"""udev_rules.py OUTPUT TABLE... - write a udev rule for each USB model in the drivers' tables.

It reads their source, because a cross build cannot run the program and ask it. A test checks the
result against the program.
"""
import re
import sys
from pathlib import Path

HEX = r"0x([0-9A-Fa-f]{4})"
HEAD = """\
# The printers that ribbon-printer-app drives, generated from its model tables.
# Each goes to the group lp, whatever class it claims to be, and is kept from being suspended.
ACTION=="remove", GOTO="ribbon_end"
SUBSYSTEM!="usb", GOTO="ribbon_end"
ENV{DEVTYPE}!="usb_device", GOTO="ribbon_end"

"""
TAIL = """\
GOTO="ribbon_end"

LABEL="ribbon_printer"
GROUP="lp", MODE="0660"
TEST=="power/control", ATTR{power/control}="on"
# system-config-printer-udev would make a CUPS queue, which then competes for the printer.
ENV{SYSTEMD_WANTS}=="configure-printer@*", ENV{SYSTEMD_WANTS}=""

LABEL="ribbon_end"
"""


def usb_ids(source: str) -> list[tuple[str, str]]:
    """Each UsbId{VENDOR, PRODUCT}, and each row {"NAME", PRODUCT, ...} after a vendor_id."""
    ids: list[tuple[str, str]] = re.findall(rf"UsbId\{{{HEX}, {HEX}\}}", source)
    if vendor := re.search(rf"vendor_id = {HEX};", source):
        ids += [(vendor[1], product) for product in re.findall(rf'\{{"[^"]+", {HEX},', source)]
    return ids


def main(output: Path, tables: list[Path]) -> None:
    rules = ""
    for table in tables:
        ids = usb_ids(table.read_text(encoding="utf-8"))
        if not ids:
            sys.exit(f"{table} has no USB ID in a form that {sys.argv[0]} knows.")
        for vendor, product in ids:
            rules += (f'ATTR{{idVendor}}=="{vendor.lower()}", '
                      f'ATTR{{idProduct}}=="{product.lower()}", GOTO="ribbon_printer"\n')
    output.write_text(HEAD + rules + TAIL)


if __name__ == "__main__":
    main(Path(sys.argv[1]), [Path(name) for name in sys.argv[2:]])
