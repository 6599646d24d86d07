"""What the box needs to know of the print server, and to do to it."""
import re
from pathlib import Path

from .programs import run

DEFAULTS = Path("/etc/default/ribbon-printer-app")


def option(name: str, default: str) -> str:
    """Its value in the service's file of options."""
    text = DEFAULTS.read_text(errors="replace") if DEFAULTS.exists() else ""
    values = re.findall(rf"""^[^#\n]*\b{name}=([^\s"']+)""", text, re.MULTILINE)
    return str(values[-1]) if values else default


def port() -> int:
    value = option("server-port", "")
    return int(value) if re.fullmatch("[1-9][0-9]{0,4}", value) else 8000


def set_password(password: str | None) -> None:
    """None removes it, so that the box can be claimed again."""
    directory = option("state-directory", "/var/lib/ribbon-printer-app")
    run("ribbon-printer-app", "password", *(["remove"] if password is None else []),
        "-o", f"state-directory={directory}", stdin=f"{password or ''}\n", timeout=180)
