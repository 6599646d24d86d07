"""Has NetworkManager join a network or raise the hotspot.

Our two profiles are written to /run just before they are used, and never connect by themselves.
So the settings file is the only thing stored, and the policy the only thing that decides.
"""
import time
from pathlib import Path

from .errors import Refusal
from .files import write_private
from .programs import run
from .settings import Network

PROFILES = Path("/run/NetworkManager/system-connections")
CLIENT_UUID = "0b5c1a52-6e0f-4c0e-9d7a-726962626f01"
HOTSPOT_UUID = "0b5c1a52-6e0f-4c0e-9d7a-726962626f02"
HOTSPOT_ADDRESS = "10.42.0.1"


def profile(uuid: str, title: str, network: Network, wifi: str, security: str, rest: str) -> str:
    """In NetworkManager's keyfile format. The name is a list of bytes, so it needs no escapes."""
    ssid = "".join(f"{byte};" for byte in network.name.encode())
    text = (f"[connection]\nid={title}\nuuid={uuid}\ntype=wifi\nautoconnect=false\n"
            f"[wifi]\nssid={ssid}\n{wifi}")
    if network.password:
        psk = network.password.replace("\\", "\\\\").replace(" ", "\\s")
        text += f"[wifi-security]\nkey-mgmt=wpa-psk\npsk={psk}\n{security}"
    return text + rest


def client_profile(network: Network) -> str:
    return profile(CLIENT_UUID, "ribbon-printer-box", network,
                   f"mode=infrastructure\nhidden={str(network.hidden).lower()}\n",
                   "wps-method=1\n",  # None, or it would also listen for any router's button.
                   "[ipv4]\nmethod=auto\nmay-fail=false\n[ipv6]\nmethod=auto\n")


def hotspot_profile(network: Network, channel: int) -> str:
    # WPA2 alone, without protected management frames, which a Pi's radio lacks as an access point.
    return profile(HOTSPOT_UUID, "ribbon-printer-box-hotspot", network,
                   f"mode=ap\nband=bg\nchannel={channel}\n",
                   "proto=rsn;\npairwise=ccmp;\ngroup=ccmp;\npmf=1\n",
                   f"[ipv4]\nmethod=shared\naddress1={HOTSPOT_ADDRESS}/24\n"
                   "[ipv6]\nmethod=link-local\n")


def activate(interface: str, uuid: str, text: str | None = None) -> None:
    """Writes the profile first, if its text is given. Raises Refusal."""
    if text is not None:
        path = PROFILES / f"{uuid}.nmconnection"
        PROFILES.mkdir(exist_ok=True)
        write_private(path, text)
        run("nmcli", "connection", "load", str(path))
    run("nmcli", "--wait", "90", "connection", "up", "uuid", uuid, "ifname", interface, timeout=120)


def failure_reason(error: Refusal) -> str:
    """From nmcli's message. NetworkManager asks for another password when one is refused."""
    if "Secrets were required" in str(error):
        return "wrong-password"
    return "not-found" if "could not be found" in str(error) else "failed"


def switch_on(interface: str) -> None:
    """Raspberry Pi OS starts with the radio off. Returns when NetworkManager can use it."""
    run("nmcli", "radio", "wifi", "on")
    deadline = time.monotonic() + 60
    disconnected = 30  # The states below it are unmanaged and unavailable.
    while int(run("nmcli", "-g", "GENERAL.STATE", "device", "show", interface).split()[0]) \
            < disconnected:
        if time.monotonic() > deadline:
            raise Refusal("failed", f"NetworkManager cannot use {interface}.")
        time.sleep(1)


def other_profiles() -> dict[str, str]:
    """The UUIDs, by network name, of what was set up without us, as by Raspberry Pi Imager."""
    found = {}
    for line in run("nmcli", "-g", "UUID,TYPE", "connection", "show").splitlines():
        uuid, _, kind = line.partition(":")
        if kind == "802-11-wireless" and uuid not in (CLIENT_UUID, HOTSPOT_UUID):
            mode, _, name = run("nmcli", "--escape", "no", "-g",
                                "802-11-wireless.mode,802-11-wireless.ssid",
                                "connection", "show", "uuid", uuid).partition("\n")
            if mode in ("", "infrastructure"):
                found[name.removesuffix("\n")] = uuid
    return found
