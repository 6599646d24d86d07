"""ribbon-box.txt on the boot partition: settings from whoever holds the card."""
import codecs
import logging
import os
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from . import print_server
from .errors import Refusal
from .files import STATE
from .programs import run
from .settings import Network, Settings, SettingsFile

BOOT_FOLDERS = [Path("/boot/firmware"), Path("/boot")]
TEMPLATE = Path(__file__).with_name("ribbon-box.txt")
NAMES = ["password", "forget-password", "wifi-name", "wifi-password", "country", "hotspot-name",
         "hotspot-password", "always-hotspot", "time-zone"]


def decode(raw: bytes) -> str:
    """As Notepad or TextEdit may have saved it."""
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return raw.decode("utf-16", errors="replace")
    try:
        return raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        return raw.decode("cp1252", errors="replace")


def parse(text: str) -> tuple[dict[str, str], list[str]]:
    """The values that are filled in, and the mistakes. A mistake never quotes a value."""
    values, mistakes = {}, []
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        name, equals, value = (part.strip() for part in line.partition("="))
        name = re.sub("[_ ]", "-", name.lower())
        if not equals or name not in NAMES:
            mistakes.append(f"Line {number} is not one of the settings below.")
        elif len(value) > 1 and value[0] in '"“' and value[-1] in '"”':
            values[name] = value[1:-1]
        elif value:
            values[name] = value
    return values, mistakes


def yes_or_no(value: str) -> bool:
    if value.lower() not in ("yes", "no", "true", "false"):
        raise Refusal("bad-request", "Write yes or no.")
    return value.lower() in ("yes", "true")


def with_value(settings: Settings, name: str, values: dict[str, str]) -> Settings:
    if name == "wifi-name":
        # Nothing has been scanned yet, so it may be a hidden one.
        network = Network(values[name], values.get("wifi-password", ""), hidden=True)
        return settings.with_network(network).configured({"always_hotspot": False})
    value = yes_or_no(values[name]) if name == "always-hotspot" else values[name]
    return settings.configured({name.replace("-", "_"): value})


def apply(values: dict[str, str], file: SettingsFile,
          set_password: Callable[[str | None], None]) -> list[str]:
    """Says what became of each value. One bad value does not hold up the others."""
    report = []
    settings = before = file.load()
    for name in (name for name in NAMES if name in values):
        try:
            if name == "password":
                set_password(values[name])
            elif name == "forget-password":
                if yes_or_no(values[name]) and "password" not in values:
                    set_password(None)
            elif name == "wifi-password":
                if "wifi-name" in values:
                    continue
                raise Refusal("bad-request", "It needs a wifi-name.")
            else:
                settings = with_value(settings, name, values)
            report.append(f"{name}: done.")
        except Refusal as refusal:
            report.append(f"{name}: NOT USED. {refusal}")
    if settings != before:
        file.save(settings)
    return report


def blank_form(report: list[str]) -> bytes:
    lines = ["# When the box last read this file:", *(f"#   {line}" for line in report), ""]
    return "\r\n".join(lines + TEMPLATE.read_text().splitlines() + [""]).encode()


def overwrite(path: Path, content: bytes) -> None:
    """In place and never shorter, so that no secret stays behind in a block that was freed."""
    with open(path, "r+b") as file:
        file.write(content.ljust(path.stat().st_size))
        file.flush()
        os.fsync(file.fileno())


@contextmanager
def writable(folder: Path) -> Iterator[None]:
    read_only = os.statvfs(folder).f_flag & os.ST_RDONLY
    if read_only:
        run("mount", "-o", "remount,rw", str(folder))
    try:
        yield
    finally:
        if read_only:
            run("mount", "-o", "remount,ro", str(folder))


def use_file(path: Path, file: SettingsFile, set_password: Callable[[str | None], None]) -> None:
    """The secrets go last. After a power cut before that, the next boot does the same again."""
    values, report = parse(decode(path.read_bytes()))
    if not values and not report:
        return
    # If the file cannot be emptied it is not used, or each boot would undo the owner's changes.
    with writable(path.parent):
        report += apply(values, file, set_password)
        overwrite(path, blank_form(report))
    for line in report:
        logging.info("%s: %s", path, line)


def preset() -> None:
    for folder in filter(Path.is_dir, BOOT_FOLDERS):
        for path in folder.iterdir():
            # Windows hides the extension, so people add a second one.
            if path.name.lower() in ("ribbon-box.txt", "ribbon-box.txt.txt"):
                use_file(path, SettingsFile(STATE), print_server.set_password)
