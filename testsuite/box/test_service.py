"""The privileged service's parts that need no radio: what it accepts, stores and writes."""
import json

import pytest
from ribbon_box import network_manager, preset, print_server, radio
from ribbon_box.errors import Refusal
from ribbon_box.settings import Network, Settings, SettingsFile

from box.stand_in import StandIn

SCAN = """BSS 02:00:00:00:02:00(on wlan0)
\tfreq: 2437.0
\tcapability: ESS Privacy ShortSlotTime (0x0411)
\tsignal: -70.00 dBm
\tSSID: Caf\\xc3\\xa9 \\x5c\\x20
\tRSN:\t * Version: 1
\t\t * Authentication suites: PSK SAE
BSS 02:00:00:00:03:00(on wlan0) -- associated
\tfreq: 2412
\tcapability: ESS (0x0401)
\tsignal: -40.00 dBm
\tSSID: PSK Privacy
BSS 02:00:00:00:04:00(on wlan0)
\tfreq: 5180
\tcapability: ESS Privacy (0x0011)
\tsignal: -80.00 dBm
\tSSID: \\x00\\x00
\tRSN:\t * Version: 1
\t\t * Authentication suites: IEEE 802.1X
"""


@pytest.fixture
def box(tmp_path, monkeypatch):
    return StandIn(tmp_path, monkeypatch)


def test_a_scan_is_read():
    heard = radio.parse_scan(SCAN)
    assert [(one.name, one.signal, one.security) for one in heard] == [
        ("PSK Privacy", -40, "open"), ("Café \\ ", -70, "password"), ("", -80, "unsupported")]
    assert radio.quietest_channel(heard) == 11


def test_a_profile_keeps_a_name_and_a_password_as_text():
    lines = network_manager.client_profile(Network("a];é", " [ipv4]\\n ")).splitlines()
    assert "ssid=97;93;59;195;169;" in lines and "psk=\\s[ipv4]\\\\n\\s" in lines
    assert "wifi-security" not in network_manager.hotspot_profile(Network("open"), 6)


@pytest.mark.parametrize("request_, code", [
    ({"do": "join", "name": "", "password": ""}, "bad-name"),
    ({"do": "join", "name": "é" * 17, "password": ""}, "bad-name"),
    ({"do": "join", "name": "\ud800", "password": ""}, "bad-name"),
    ({"do": "join", "name": "a", "password": "short"}, "bad-password"),
    ({"do": "join", "name": "a", "password": "12345678\n[ipv4]"}, "bad-password"),
    ({"do": "join", "name": "a", "password": "g" * 64}, "bad-password"),
    ({"do": "join", "name": 1, "password": ""}, "bad-request"),
    ({"do": "configure", "country": "GB\n"}, "bad-country"),
    ({"do": "configure", "hotspot_name": "fine", "always_hotspot": "yes"}, "bad-request"),
    ({"do": "configure", "networks": []}, "bad-request"),
    ({"do": "configure", "time_zone": "Europe/../../../../etc/passwd"}, "bad-time-zone"),
    ({"do": "configure", "time_zone": "Europe"}, "bad-time-zone"),
    ({"do": "set-time", "time": 0}, "bad-time"),
    ({"do": "set-time", "time": float("nan")}, "bad-time"),
    ({"do": "import", "settings": {"version": 2, "networks": []}}, "bad-settings"),
    ({"do": "import", "settings": {"version": 1, "networks": [1]}}, "bad-settings"),
    ({"do": "import", "settings": None}, "bad-settings"),
    ({"do": "power-off", "when": "later"}, "bad-request"),
    (["status"], "bad-request")])
def test_a_bad_request_changes_nothing(box, tmp_path, request_, code):
    assert box.service.answer(json.dumps(request_).encode())["code"] == code
    assert box.wifi.settings == Settings() and box.effects == [] and not any(tmp_path.iterdir())


def test_settings_are_private_and_outlast_a_damaged_file(box, tmp_path):
    box.ask(do="configure", country="it", always_hotspot=True)
    box.ask(do="join", name="home", password="12345678")
    expected = Settings((Network("home", "12345678", hidden=True),), country="IT")
    assert (tmp_path / "settings.json").stat().st_mode & 0o777 == 0o600
    (tmp_path / "settings.json").write_bytes(b"\0" * 100)
    assert SettingsFile(tmp_path).load() == expected
    assert "12345678" not in json.dumps(box.ask(do="status"))


def test_a_mistyped_password_does_not_replace_the_one_that_worked(box, monkeypatch):
    def activate(interface, uuid, text):
        if "psk=the\\sright\\sone" not in text:
            raise Refusal("failed", "Error: Secrets were required, but not provided.")
    monkeypatch.setattr(network_manager, "activate", activate)
    for password, stored in (("mistyped", None), ("the right one",) * 2,
                             ("mistyped", "the right one")):
        box.ask(do="join", name="home", password=password)
        box.wifi._join(radio.Radio("wlan0"), "home", box.wifi.settings.network("home"))
        assert getattr(box.wifi.settings.network("home"), "password", None) == stored
    assert box.ask(do="status")["wifi"]["last_failure"] == {"name": "home",
                                                            "reason": "wrong-password"}


@pytest.mark.parametrize("encoding, newline", [("utf-8", "\n"), ("utf-8-sig", "\r\n"),
                                               ("utf-16", "\r\n"), ("cp1252", "\r")])
def test_the_preset_file_is_used_once_and_loses_its_secrets(tmp_path, encoding, newline):
    path, file, passwords = tmp_path / "ribbon-box.txt", SettingsFile(tmp_path), []
    path.write_bytes(newline.join([
        "Password = my s3cret #1", "wifi_name=Café", 'wifi-password = “ s3cret = 2 ”',
        "country = Italy", "hotspot-name = Booth", "wifi-pasword = s3cret", "hotspot-password =",
        "#" * 2000 + "s3cret"]).encode(encoding))
    size = path.stat().st_size
    preset.use_file(path, file, passwords.append)
    assert file.load() == Settings((Network("Café", " s3cret = 2 ", True),), hotspot_name="Booth")
    left = path.read_text()
    assert "s3cret" not in left and path.stat().st_size >= size
    assert "country: NOT USED. Give the country as two letters" in left and "Line 6" in left
    preset.use_file(path, file, passwords.append)
    assert passwords == ["my s3cret #1"] and path.read_text() == left


def test_the_preset_file_can_give_up_the_password(tmp_path):
    path, passwords = tmp_path / "ribbon-box.txt", []
    for answer in ("", "no", "Yes"):
        path.write_text(preset.TEMPLATE.read_text().replace("forget-password =",
                                                            f"forget-password = {answer}"))
        preset.use_file(path, SettingsFile(tmp_path), passwords.append)
    assert passwords == [None]


def test_port_80_follows_the_servers_port(tmp_path, monkeypatch):
    monkeypatch.setattr(print_server, "DEFAULTS", defaults := tmp_path / "default")
    defaults.write_text('#   OPTIONS="-o server-port=8080"\nOPTIONS=""\n')
    assert print_server.port() == 8000
    defaults.write_text('OPTIONS="-o demo=true -o server-port=631"\n')
    assert print_server.port() == 631
