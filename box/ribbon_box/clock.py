"""The time and its zone, on a machine that has no battery and may have no internet."""
import ctypes
import time
from pathlib import Path

from .errors import Refusal
from .files import STATE, sync_directory
from .programs import run
from .settings import ZONES

SET_BY_PHONE = Path("/run/ribbon-printer-box/time-was-set")
# On the card image /etc is read-only, and its localtime is a link to this link.
ZONE_LINK = STATE / "localtime"
TIME_ERROR = 5
YEAR_2020, YEAR_2100 = 1577836800, 4102444800


def source() -> str:
    # A struct timex of zeros asks for the kernel's state, and changes nothing.
    if ctypes.CDLL(None).adjtimex(ctypes.create_string_buffer(512)) not in (-1, TIME_ERROR):
        return "network"
    return "phone" if SET_BY_PHONE.exists() else "unset"


def set_time(seconds: object) -> None:
    if not isinstance(seconds, (int, float)) or not YEAR_2020 <= seconds < YEAR_2100:
        raise Refusal("bad-time", "That cannot be today's date.")
    if source() != "network":
        time.clock_settime(time.CLOCK_REALTIME, seconds)
        SET_BY_PHONE.touch()


def set_zone(zone: str) -> None:
    """An empty name leaves the machine's zone as it is."""
    localtime = Path("/etc/localtime")
    if not zone or localtime.resolve() == (ZONES / zone).resolve():
        return
    if localtime.is_symlink() and localtime.readlink() == ZONE_LINK:
        new = ZONE_LINK.with_suffix(".new")
        new.unlink(missing_ok=True)
        new.symlink_to(ZONES / zone)
        new.replace(ZONE_LINK)
        sync_directory(STATE)
    else:
        run("timedatectl", "set-timezone", zone)
