"""The box's real service, without its radio, and kept from this machine's clock and power."""
import json
from types import SimpleNamespace

from ribbon_box import clock, service
from ribbon_box.settings import SettingsFile
from ribbon_box.wifi import Wifi


class StandIn:
    def __init__(self, directory, monkeypatch):
        self.effects = []  # What it would have done to the machine.
        monkeypatch.setattr(service, "run", lambda *command: self.effects.append(command[-1]))
        monkeypatch.setattr(clock, "set_zone", lambda zone: zone and self.effects.append(zone))
        monkeypatch.setattr(clock, "time", SimpleNamespace(
            CLOCK_REALTIME=0, clock_settime=lambda _, seconds: self.effects.append(seconds)))
        monkeypatch.setattr(clock, "SET_BY_PHONE", marker := directory / "time-was-set")
        monkeypatch.setattr(clock, "source", lambda: "phone" if marker.exists() else "unset")
        self.wifi = Wifi(SettingsFile(directory))
        self.service = service.Service(self.wifi)

    def ask(self, **request):
        reply = self.service.answer(json.dumps(request).encode())
        assert "error" not in reply, reply
        return reply

    def pretend(self, heard=(), **status):
        """What the radio's thread would have found."""
        self.wifi._heard = list(heard)
        self.wifi._report(**status)
