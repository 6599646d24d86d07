"""What the kernel knows of the Wi-Fi radio, mostly through iw."""
import fcntl
import re
import socket
import struct
import time
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from .errors import Refusal
from .programs import run
from .settings import is_text
from .wifi_policy import NEVER, Link

INTERFACES = Path("/sys/class/net")
SIOCGIFADDR = 0x8915


@dataclass(frozen=True)
class Heard:
    name: str  # Empty for a hidden network, and for a name that is not text.
    signal: int  # dBm
    security: str  # open, password or unsupported
    megahertz: int


def unescape(name: str) -> str:
    """iw writes a backslash, a space at either end and all that is not ASCII as \\xNN."""
    raw = re.sub(rb"\\x([0-9a-f]{2})", lambda match: bytes([int(match[1], 16)]), name.encode())
    text = raw.decode(errors="surrogateescape")
    return text if is_text(text, 1, 32) else ""


def field(pattern: str, text: str) -> str:
    match = re.search(pattern, text, re.MULTILINE)
    return match[1] if match else ""


def parse_scan(output: str) -> list[Heard]:
    """One for each access point, strongest first."""
    heard = []
    for block in re.split(r"^BSS ", output, flags=re.MULTILINE)[1:]:
        suites = " ".join(re.findall(r"^\t.*\* Authentication suites: (.*)", block, re.MULTILINE))
        if re.search("PSK|SAE", suites):
            security = "password"
        elif "Privacy" in field(r"^\tcapability: (.*)", block):
            security = "unsupported"
        else:
            security = "open"
        heard.append(Heard(unescape(field(r"^\tSSID: (.*)", block)),
                           int(field(r"^\tsignal: (-\d+)", block) or -100), security,
                           int(field(r"^\tfreq: (\d+)", block) or 0)))
    return sorted(heard, key=lambda one: -one.signal)


def quietest_channel(heard: Iterable[Heard]) -> int:
    """Of the three that do not overlap, and that every country allows."""
    power = {channel: 0.0 for channel in (6, 1, 11)}
    for one in heard:
        for channel in power:
            if abs(one.megahertz - (2407 + 5 * channel)) < 20:
                power[channel] += 10 ** (one.signal / 10)
    return min(power, key=lambda channel: power[channel])


def set_country(country: str) -> None:
    run("iw", "reg", "set", country or "00")


def first_interface() -> str:
    """Empty if the machine has no radio."""
    return min((path.parent.name for path in INTERFACES.glob("*/phy80211")), default="")


class Radio:
    def __init__(self, interface: str) -> None:
        self.interface = interface
        self._info = ("", "")  # What iw said, after which change of the link.
        self._phones = (NEVER, 0)  # When they were counted, and how many.

    def _attribute(self, name: str) -> str:
        return (INTERFACES / self.interface / name).read_text().strip()

    def default_hotspot_name(self) -> str:
        # The radio's own address: the interface's is random during a scan.
        return "Ribbon-" + self._attribute("phy80211/macaddress").replace(":", "")[-4:].upper()

    def address(self) -> str:
        with socket.socket() as any_socket:
            try:
                reply = fcntl.ioctl(any_socket, SIOCGIFADDR,
                                    struct.pack("40s", self.interface.encode()))
            except OSError:
                return ""
        return socket.inet_ntoa(reply[20:24])

    def link(self) -> tuple[Link, str]:
        """With the network's name. It starts no program while nothing changes."""
        if self._attribute("operstate") != "up" or not (address := self.address()):
            return Link.DOWN, ""
        change = f"{self._attribute('carrier_changes')} {address}"
        if self._info[0] != change:
            info = run("iw", "dev", self.interface, "info")
            if "\tssid " not in info:
                info += run("iw", "dev", self.interface, "link")
            self._info = (change, info)
        info = self._info[1]
        return (Link.HOTSPOT if field(r"^\ttype (.*)", info) == "AP" else Link.JOINED,
                unescape(field(r"^\t(?:ssid|SSID:) (.*)", info)))

    def phones(self) -> int:
        """On the hotspot, up to ten seconds ago."""
        if time.monotonic() - self._phones[0] >= 10:
            stations = run("iw", "dev", self.interface, "station", "dump")
            self._phones = (time.monotonic(), len(re.findall("^Station ", stations, re.MULTILINE)))
        return self._phones[1]

    def scan(self) -> list[Heard] | None:
        """None if the radio cannot. Unlike NetworkManager, this also scans beside a hotspot."""
        for _ in range(5):
            try:
                return parse_scan(run("iw", "dev", self.interface, "scan", "flush", "ap-force"))
            except Refusal as error:
                # wpa_supplicant is scanning, or NetworkManager has yet to bring the radio up.
                if not re.search(r"\(-(16|100)\)", str(error)):
                    break
                time.sleep(2)
        return None
