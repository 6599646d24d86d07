"""The socket, and the few things that may be asked through it."""
import json
import logging
import socket
import socketserver
import threading
from pathlib import Path
from typing import Any

from . import clock, firewall, print_server
from .errors import Refusal
from .files import STATE
from .programs import run
from .radio import first_interface
from .settings import Settings, SettingsFile
from .wifi import Wifi

SOCKET = Path("/run/ribbon-printer-box/socket")
LONGEST_LINE = 65536


class Service:
    def __init__(self, wifi: Wifi) -> None:
        self._wifi = wifi
        self._switching_off = False

    def answer(self, line: bytes) -> dict[str, Any]:
        try:
            return self._carry_out(json.loads(line)) or {}
        except Refusal as refusal:
            return {"error": str(refusal), "code": refusal.code}
        except OSError as error:
            return {"error": f"The box could not do that: {error.strerror}.", "code": "failed"}
        except (ValueError, RecursionError):
            return {"error": "The request is not JSON.", "code": "bad-request"}

    def _carry_out(self, request: Any) -> dict[str, Any] | None:
        match request:
            case {"do": "status", **rest} if not rest:
                return {**self._wifi.status(), "host_name": socket.gethostname().partition(".")[0],
                        "clock": clock.source(), "time_zone": self._wifi.settings.time_zone,
                        "switching_off": self._switching_off}
            case {"do": "scan", **rest} if not rest:
                self._wifi.scan()
            case {"do": "join", "name": str(name), "password": str(password), **rest} if not rest:
                self._wifi.join(name, password)
            case {"do": "forget", "name": str(name), **rest} if not rest:
                self._wifi.forget(name)
            case {"do": "configure", **changes}:
                self._wifi.configure({str(name): value for name, value in changes.items()})
                self.apply_time_zone()
            case {"do": "set-time", "time": seconds, **rest} if not rest:
                clock.set_time(seconds)
            case {"do": "export", **rest} if not rest:
                return {"settings": self._wifi.settings.to_json()}
            case {"do": "import", "settings": settings, **rest} if not rest:
                self._wifi.change(Settings.from_json(settings))
                self.apply_time_zone()
            case {"do": "power-off", **rest} if not rest:
                # The print server is stopped first, and its unit lets it finish its sheets.
                run("systemctl", "--no-block", "--job-mode=replace-irreversibly", "start",
                    "poweroff.target")
                self._switching_off = True
            case _:
                raise Refusal("bad-request", "The box knows no such request.")
        return None

    def apply_time_zone(self) -> None:
        try:
            clock.set_zone(self._wifi.settings.time_zone)
        except (Refusal, OSError) as error:
            logging.error("The time zone is stored, but not in force: %s", error)


def listen(path: Path, service: Service) -> socketserver.UnixStreamServer:
    """It answers one request at a time."""
    class Handler(socketserver.StreamRequestHandler):
        timeout = 5

        def handle(self) -> None:
            try:
                reply = service.answer(self.rfile.readline(LONGEST_LINE))
                self.wfile.write(json.dumps(reply).encode() + b"\n")
            except OSError as error:
                logging.warning("A request was broken off: %s", error)

    path.unlink(missing_ok=True)
    server = socketserver.UnixStreamServer(str(path), Handler)
    path.chmod(0o660)
    return server


def serve() -> None:
    wifi = Wifi(SettingsFile(STATE))
    service = Service(wifi)
    server = listen(SOCKET, service)
    threading.Thread(target=server.serve_forever, args=(60,), daemon=True).start()
    service.apply_time_zone()
    if not first_interface():
        firewall.load(print_server.port(), "")
    # On the main thread, so that a fault in it ends the process, and systemd starts it again.
    wifi.run()
