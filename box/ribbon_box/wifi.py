"""Watches the radio, and carries out what the policy decides."""
import logging
import threading
import time
from dataclasses import replace
from typing import Any

from . import firewall, network_manager, print_server
from .errors import Refusal
from .radio import Heard, Radio, first_interface, quietest_channel, set_country
from .settings import Network, Settings, SettingsFile
from .wifi_policy import (NEVER, Join, Link, RaiseHotspot, Scan, Situation, WaitForUpload,
                          WifiPolicy)

# Seconds between two looks at the radio, and for a reply to reach the phone before a change.
PAUSE = 2


class Wifi:
    """Owns the settings. run() has a thread of its own, and holds the lock during no slow step."""

    def __init__(self, file: SettingsFile) -> None:
        self._lock = threading.RLock()
        self._file = file
        self.settings = file.load()
        self._policy = WifiPolicy()
        self._changed_at = NEVER
        # The network that the owner has just entered, and what was stored under its name before.
        self._on_trial: tuple[Network, Network | None] | None = None
        self._heard: list[Heard] = []
        self._default_name = "Ribbon"
        self._status: dict[str, Any] = {"state": "no-radio", "network": "", "address": "",
                                        "phones": 0, "waiting_for_upload": False,
                                        "last_failure": None}
        # Only run() uses these.
        self._radio: Radio | None = None
        self._country = ""
        self._other_profiles: dict[str, str] = {}

    # For the owner's requests.

    def change(self, settings: Settings) -> None:
        with self._lock:
            self._file.save(settings)
            old, self.settings = self.settings, settings
            self._changed_at = time.monotonic()
            if self._hotspot(old) != self._hotspot(settings):
                self._policy.hotspot_settings_changed()

    def configure(self, changes: dict[str, Any]) -> None:
        with self._lock:
            self.change(self.settings.configured(changes))

    def join(self, name: str, password: str) -> None:
        with self._lock:
            network = Network(name, password, all(one.name != name for one in self._heard))
            before = self.settings.network(name)
            if self._on_trial and self._on_trial[0].name == name:
                before = self._on_trial[1]
            self.change(replace(self.settings.with_network(network), always_hotspot=False))
            self._on_trial = (network, before)
            self._status["last_failure"] = None
            self._policy.ask_to_join(name)

    def forget(self, name: str) -> None:
        with self._lock:
            self.change(self.settings.without_network(name))

    def scan(self) -> None:
        with self._lock:
            self._policy.ask_to_scan()

    def status(self) -> dict[str, Any]:
        with self._lock:
            strongest: dict[str, Heard] = {}
            for one in self._heard:
                strongest.setdefault(one.name, one)
            return {
                "wifi": dict(self._status),
                "networks": [{"name": one.name, "signal": one.signal, "security": one.security}
                             for one in strongest.values() if one.name][:100],
                "known": [network.name for network in self.settings.networks],
                "country": self.settings.country,
                "hotspot_name": self._hotspot(self.settings).name,
                "hotspot_password": self.settings.hotspot_password,
                "always_hotspot": self.settings.always_hotspot}

    def _hotspot(self, settings: Settings) -> Network:
        return Network(settings.hotspot_name or self._default_name, settings.hotspot_password)

    # On the radio's thread.

    def run(self) -> None:
        while True:
            try:
                if not self._step():
                    time.sleep(PAUSE)
            except (Refusal, OSError) as error:
                logging.error("Wi-Fi: %s", error)
                self._radio = None  # It may have been unplugged, or NetworkManager restarted.
                time.sleep(5 * PAUSE)

    def _report(self, **status: Any) -> None:
        with self._lock:
            self._status.update(status)

    def _step(self) -> bool:
        """True if it did something."""
        radio = self._radio = self._radio or self._take_radio()
        if radio is None:
            return False
        if (country := self.settings.country) != self._country:
            set_country(country)
            self._country = country
        link, name = radio.link()
        if link == Link.JOINED and name not in self._known():
            self._other_profiles = network_manager.other_profiles()
        phones = radio.phones() if link == Link.HOTSPOT else 0
        with self._lock:
            if time.monotonic() - self._changed_at < PAUSE:
                return False
            settings = self.settings
            action = self._policy.next_action(time.monotonic(), Situation(
                link, name, self._known(), frozenset(n.name for n in settings.networks if n.hidden),
                settings.always_hotspot, phones), firewall.is_uploading)
            self._report(state=link.value, network=name, address=radio.address(), phones=phones,
                         waiting_for_upload=action == WaitForUpload())
        match action:
            case Scan():
                self._scan(radio)
            case Join(name):
                self._join(radio, name, settings.network(name))
            case RaiseHotspot():
                self._raise_hotspot(radio, self._hotspot(settings))
            case _:
                return False
        return True

    def _known(self) -> tuple[str, ...]:
        return (*(network.name for network in self.settings.networks), *self._other_profiles)

    def _take_radio(self) -> Radio | None:
        if not (interface := first_interface()):
            self._report(state="no-radio", network="", address="", phones=0)
            return None
        radio = Radio(interface)
        self._default_name = radio.default_hotspot_name()
        firewall.load(print_server.port(), interface)
        network_manager.switch_on(interface)
        self._other_profiles = network_manager.other_profiles()
        return radio

    def _scan(self, radio: Radio) -> None:
        heard = radio.scan()
        with self._lock:
            if heard is not None:
                self._heard = heard
            self._policy.scanned(time.monotonic(),
                                 None if heard is None else (one.name for one in heard))

    def _join(self, radio: Radio, name: str, network: Network | None) -> None:
        logging.info("Joining %r.", name)
        self._report(state="joining", network=name, address="", phones=0)
        reason = ""
        try:
            if network:
                network_manager.activate(radio.interface, network_manager.CLIENT_UUID,
                                         network_manager.client_profile(network))
            else:
                network_manager.activate(radio.interface, self._other_profiles[name])
        except Refusal as error:
            logging.warning("Could not join %r: %s", name, error)
            reason = network_manager.failure_reason(error)
        with self._lock:
            self._policy.join_ended(time.monotonic(), name, success=not reason)
            self._report(last_failure={"name": name, "reason": reason} if reason else None)
            if self._on_trial and self._on_trial[0] is network:
                before, self._on_trial = self._on_trial[1], None
                if reason == "wrong-password":
                    self._take_back(name, before)

    def _take_back(self, name: str, before: Network | None) -> None:
        """A slip of the thumb must not cost the password that worked."""
        if before:
            self.change(self.settings.with_network(before))
            self._policy.join_ended(time.monotonic(), name, success=True)
        else:
            self.forget(name)

    def _raise_hotspot(self, radio: Radio, hotspot: Network) -> None:
        logging.info("Raising the hotspot %r.", hotspot.name)
        self._report(state="down", network="", address="", phones=0)
        success = False
        try:
            network_manager.activate(
                radio.interface, network_manager.HOTSPOT_UUID,
                network_manager.hotspot_profile(hotspot, quietest_channel(self._heard)))
            success = True
        finally:
            with self._lock:
                self._policy.hotspot_ended(time.monotonic(), success)
