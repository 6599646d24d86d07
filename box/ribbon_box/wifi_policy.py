"""Decides between the hotspot and a router. It does nothing itself, and is told the time."""
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum

# All in seconds.
ROUTER_GRACE = 30  # How long a router that is not heard is looked for, before the hotspot rises.
SCAN_WHILE_DOWN = 5
SCAN_ON_HOTSPOT = 60
RETRY = 180  # After a failure to join. It doubles with each further one,
LONGEST_RETRY = 1800  # up to this.
HOTSPOT_RETRY = 10


class Link(Enum):
    DOWN = "down"
    JOINED = "joined"
    HOTSPOT = "hotspot"


@dataclass(frozen=True)
class Situation:
    link: Link
    network: str = ""  # The one that is joined.
    known: tuple[str, ...] = ()  # The preferred first.
    hidden: frozenset[str] = frozenset()  # The known ones that a scan may not show.
    always_hotspot: bool = False
    phones: int = 0  # On the hotspot.


@dataclass(frozen=True)
class Scan:
    """To be answered with scanned()."""


@dataclass(frozen=True)
class Join:
    """To be answered with join_ended()."""
    name: str


@dataclass(frozen=True)
class RaiseHotspot:
    """To be answered with hotspot_ended()."""


@dataclass(frozen=True)
class WaitForUpload:
    """Something is due that would disturb the upload."""


Action = Scan | Join | RaiseHotspot | WaitForUpload
NEVER = float("-inf")


class WifiPolicy:
    def __init__(self) -> None:
        self._visible: frozenset[str] | None = None  # None if the latest scan failed.
        self._scanned_at = NEVER
        self._scan_asked = False
        self._join_asked = ""
        self._hotspot_outdated = False
        self._hotspot_failed_at = NEVER
        self._down_since: float | None = None
        self._failures: dict[str, tuple[int, float]] = {}  # How many in a row, and the last one.

    # What the owner asks for.

    def ask_to_scan(self) -> None:
        self._scan_asked = True

    def ask_to_join(self, name: str) -> None:
        self._join_asked = name

    def hotspot_settings_changed(self) -> None:
        self._hotspot_outdated = True

    # How an action ended.

    def scanned(self, now: float, names: Iterable[str] | None) -> None:
        self._visible = None if names is None else frozenset(names)
        self._scanned_at = now

    def join_ended(self, now: float, name: str, success: bool) -> None:
        count = self._failures.pop(name, (0, NEVER))[0]
        if not success:
            self._failures[name] = (count + 1, now)
            self._down_since = NEVER  # Someone may be waiting for the hotspot: no grace.

    def hotspot_ended(self, now: float, success: bool) -> None:
        self._hotspot_failed_at = NEVER if success else now

    def next_action(self, now: float, situation: Situation,
                    is_uploading: Callable[[], bool]) -> Action | None:
        """What to do now. The caller carries it out before it asks again. `is_uploading` is slow,
        and is called only when something is due."""
        if situation.link != Link.DOWN:
            self._down_since = None
        elif self._down_since is None:
            self._down_since = now
        if situation.always_hotspot or self._join_asked not in situation.known:
            self._join_asked = ""

        action = self._choose(now, situation)
        if action and situation.link != Link.DOWN and is_uploading():
            return WaitForUpload()
        if action == Scan():
            self._scan_asked = False
        elif action == Join(self._join_asked):
            self._join_asked = ""
        elif action == RaiseHotspot():
            self._hotspot_outdated = False
        return action

    def _choose(self, now: float, situation: Situation) -> Action | None:
        if self._join_asked:
            return Join(self._join_asked)
        if situation.link == Link.DOWN:
            return self._while_down(now, situation)
        if situation.link == Link.JOINED:
            if situation.always_hotspot or situation.network not in situation.known:
                return self._hotspot(now)
        elif self._hotspot_outdated:
            return RaiseHotspot()
        elif situation.known and not situation.always_hotspot:
            # One that was heard longer ago may have gone again.
            if now - self._scanned_at >= SCAN_ON_HOTSPOT:
                return Scan()
            if join := self._join_if_worth_it(now, situation):
                return join
        return Scan() if self._scan_asked else None

    def _while_down(self, now: float, situation: Situation) -> Action | None:
        assert self._down_since is not None
        # Even with nothing to join: the owner needs the list, and the hotspot a quiet channel.
        if self._scanned_at <= max(self._down_since - SCAN_WHILE_DOWN, now - SCAN_ON_HOTSPOT):
            return Scan()
        if situation.always_hotspot or not situation.known:
            return self._hotspot(now)
        if join := self._join_if_worth_it(now, situation):
            return join
        if now - self._down_since >= ROUTER_GRACE:
            return self._hotspot(now)
        return Scan() if now - self._scanned_at >= SCAN_WHILE_DOWN else None

    def _hotspot(self, now: float) -> Action | None:
        return RaiseHotspot() if now - self._hotspot_failed_at >= HOTSPOT_RETRY else None

    def _join_if_worth_it(self, now: float, situation: Situation) -> Action | None:
        """Phones lose the hotspot for an attempt, so with phones it must be likely to succeed."""
        heard = [name for name in situation.known if name in (self._visible or ())]
        unheard = [name for name in situation.known if name not in heard and not situation.phones
                   and (self._visible is None or name in situation.hidden)]
        for name in heard + unheard:
            count, failed_at = self._failures.get(name, (1, NEVER))
            pause = min(RETRY * 2 ** min(count - 1, 10), LONGEST_RETRY)
            if now - failed_at >= (LONGEST_RETRY if situation.phones else pause):
                return Join(name)
        return None
