"""What the owner has chosen, checked, and the file that keeps it."""
import json
import logging
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from .errors import Refusal
from .files import write_private

VERSION = 1
MOST_NETWORKS = 20
ZONES = Path("/usr/share/zoneinfo")
# Control characters, and halves of a UTF-16 pair, which JSON can carry and UTF-8 cannot.
NOT_TEXT = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


def is_text(value: object, least_bytes: int, most_bytes: int) -> bool:
    return (isinstance(value, str) and not NOT_TEXT.search(value)
            and least_bytes <= len(value.encode()) <= most_bytes)


def check_name(name: object) -> None:
    if not is_text(name, 1, 32):
        raise Refusal("bad-name", "A network's name has 1 to 32 letters, or fewer with accents.")


def check_password(password: object) -> None:
    is_key = isinstance(password, str) and re.fullmatch("[0-9A-Fa-f]{64}", password)
    if password != "" and not is_key and not is_text(password, 8, 63):
        raise Refusal("bad-password", "A Wi-Fi password has 8 to 63 characters.")


def check_country(country: object) -> None:
    if not isinstance(country, str) or not re.fullmatch("([A-Z]{2})?", country):
        raise Refusal("bad-country", "Give the country as two letters, such as GB or IT.")


def check_time_zone(zone: object) -> None:
    if zone != "" and not (isinstance(zone, str) and len(zone) < 100
                           and re.fullmatch(r"[A-Z][\w+-]*(/[\w+-]+)*", zone, re.ASCII)
                           and (ZONES / zone).is_file()):
        raise Refusal("bad-time-zone", "Give the time zone by its name, such as Europe/Rome.")


def check_switch(value: object) -> None:
    if not isinstance(value, bool):
        raise Refusal("bad-request", "A switch is true or false.")


@dataclass(frozen=True)
class Network:
    name: str
    password: str = ""
    # It was not in the scan when it was stored, so it may be one that does not announce itself.
    hidden: bool = False

    def __post_init__(self) -> None:
        check_name(self.name)
        check_password(self.password)
        check_switch(self.hidden)


@dataclass(frozen=True)
class Settings:
    """No object with a bad value can be made: Refusal is raised instead."""

    networks: tuple[Network, ...] = ()  # The latest first.
    country: str = ""
    hotspot_name: str = ""  # Empty for one that is made from the radio's address.
    hotspot_password: str = ""
    always_hotspot: bool = False
    time_zone: str = ""

    def __post_init__(self) -> None:
        check_country(self.country)
        if self.hotspot_name != "":
            check_name(self.hotspot_name)
        check_password(self.hotspot_password)
        check_switch(self.always_hotspot)
        check_time_zone(self.time_zone)

    def network(self, name: str) -> Network | None:
        return next((network for network in self.networks if network.name == name), None)

    def without_network(self, name: str) -> "Settings":
        return replace(self, networks=tuple(n for n in self.networks if n.name != name))

    def with_network(self, network: Network) -> "Settings":
        others = self.without_network(network.name).networks
        return replace(self, networks=(network, *others)[:MOST_NETWORKS])

    def configured(self, changes: Mapping[str, Any]) -> "Settings":
        unknown = changes.keys() - (asdict(self).keys() - {"networks"})
        if unknown:
            raise Refusal("bad-request", f"There is no setting {min(unknown)!r}.")
        if isinstance(changes.get("country"), str):
            changes = {**changes, "country": changes["country"].upper()}
        return replace(self, **changes)

    def to_json(self) -> dict[str, Any]:
        return {"version": VERSION, **asdict(self)}

    @staticmethod
    def from_json(stored: Any) -> "Settings":
        try:
            values = dict(stored)
            if values.pop("version") != VERSION:
                raise Refusal("bad-settings", "These settings are from a later release.")
            networks = tuple(Network(**network) for network in values.pop("networks"))
            return Settings(networks[:MOST_NETWORKS], **values)
        except (KeyError, TypeError, ValueError) as error:
            raise Refusal("bad-settings", "These are not the settings of a box.") from error


class SettingsFile:
    """settings.json, with a spare copy beside it, since a card can damage a file at rest."""

    def __init__(self, directory: Path) -> None:
        self._copies = [directory / "settings.json", directory / "settings.json.spare"]

    def load(self) -> Settings:
        """The defaults if there is no good copy, so that the owner can still reach the box."""
        for path in self._copies:
            try:
                return Settings.from_json(json.loads(path.read_bytes()))
            except FileNotFoundError:
                continue
            except (OSError, ValueError, Refusal) as error:
                logging.error("%s cannot be used: %s", path, error)
        return Settings()

    def save(self, settings: Settings) -> None:
        # The spare goes first: the change counts from the moment that the main copy has it.
        for path in reversed(self._copies):
            write_private(path, json.dumps(settings.to_json(), indent=1) + "\n")
