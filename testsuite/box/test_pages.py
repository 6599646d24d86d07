"""A box's pages, with the real privileged service behind them and no radio."""
import base64
import json
import shutil
import tempfile
import threading
import time
from pathlib import Path

import pytest
from PIL import ImageCms
from ribbon_box.radio import Heard
from ribbon_box.service import listen
from ribbon_box.settings import Network, Settings

from box.sheets import claim_code_on, qr_codes_on
from box.stand_in import StandIn
from harness.browser import chromium
from harness.program import ROOT, wait_for
from harness.web import PASSWORD, Web, set_password, with_password

PROFILE = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
TABLE = bytes(3 * 17 ** 3)


@pytest.fixture
def box(monkeypatch):
    directory = Path(tempfile.mkdtemp(prefix="box-"))  # A socket's path must be short.
    box = StandIn(directory, monkeypatch)
    box.socket = directory / "socket"
    with listen(box.socket, box.service) as listener:
        threading.Thread(target=listener.serve_forever, args=(0.05,)).start()
        yield box
        listener.shutdown()
    shutil.rmtree(directory)


@pytest.fixture
def server(start_server, box):
    return start_server(claim="true", box_socket=box.socket)


@pytest.fixture
def owner(server):
    return Web(server.client)


def send(web, path, content):
    return web.request("POST", path, content, {"Content-Type": "application/octet-stream"})


def test_guests_get_none_of_the_owners_routes_and_the_manual_names_them(server, box, guest):
    set_password(server)
    listed = Web(guest).routes()
    routes = listed[listed.index(("GET", "/-/box")):listed.index(("GET", "/-/welcome"))]
    manual = (ROOT / "docs" / "box-service.md").read_text()
    assert len(routes) == 16
    for method, path in routes:
        assert f"`{method} {path}`" in manual
        reply = (Web(guest).get(path) if method == "GET" else
                 send(Web(guest), path, b"x") if path in ("/-/restore", "/-/upload-file") else
                 Web(guest).post(path))
        assert reply.status == 403, path
    assert box.effects == []


def test_probes_lead_to_the_address_only_until_the_box_is_claimed(server, guest):
    phone = Web(guest)
    for path in ("/hotspot-detect.html", "/generate_204", "/connecttest.txt", "/redirect"):
        assert phone.get(path).headers["Location"] == "http://10.42.0.1/-/welcome"
    page = phone.get("/-/welcome").body
    assert b"http://10.42.0.1/" in page and b"<script" not in page and b"<a " not in page
    set_password(server)
    assert b"<BODY>Success</BODY>" in phone.get("/hotspot-detect.html").body
    assert phone.get("/connecttest.txt").body == b"Microsoft Connect Test"
    assert phone.get("/generate_204").status == 404


def test_the_time_is_taken_only_while_the_box_has_none(owner, box):
    assert owner.post("/-/time", time="soon").status == 400
    owner.do("/-/time", time=2_200_000_000, zone="Europe/Rome")
    owner.do("/-/time", time=1_900_000_000, zone="Asia/Tokyo")
    assert box.effects == [2_200_000_000, "Europe/Rome"]
    owner.do("/-/time", time=1_900_000_000, zone="Asia/Tokyo", replace=True)
    assert box.effects[2:] == [1_900_000_000, "Asia/Tokyo"]


def test_changing_the_password_needs_the_old_one(server, guest):
    set_password(server)
    phone = Web(with_password(guest))
    assert phone.post("/-/change-password", password="bad", new_password="a new one").status == 403
    phone.do("/-/change-password", password=PASSWORD, new_password="a new one")
    assert phone.get("/-/box.json").status == 403
    assert Web(with_password(guest, "a new one")).get("/-/box.json").status == 200


def test_only_usable_files_are_kept(server, owner):
    for name, content in (("a.icc", b"junk"), ("CPD80L01.lut", b"short"), ("mine.lut", TABLE),
                          ("..%2Fa.icc", PROFILE), (".a.icc", PROFILE), ("", PROFILE)):
        assert send(owner, f"/-/upload-file?name={name}", content).status == 400
    assert owner.get("/-/files.json")["files"] == []
    send(owner, "/-/upload-file?name=cpd80l01.LUT", TABLE)
    send(owner, "/-/upload-file?name=My+paper.icc", PROFILE)
    assert owner.get("/-/files.json")["files"] == ["mitsubishi/CPD80L01.lut",
                                                   "profiles/My paper.icc"]
    server.add("canon_selphy-cp10", color_profile="My paper.icc")
    assert owner.post("/-/delete-file", file="profiles/My paper.icc").status == 409
    assert owner.post("/-/delete-file", file="queues/1/queue.json").status == 404
    owner.do("/-/delete-file", file="mitsubishi/CPD80L01.lut")
    assert owner.get("/-/files.json")["files"] == ["profiles/My paper.icc"]


def test_the_settings_move_to_a_new_card(server, start_server, owner, box):
    send(owner, "/-/upload-file?name=a.icc", PROFILE)
    server.add("canon_selphy-cp10", "left", color_profile="a.icc")
    server.add("canon_selphy-cp10", "right", guest_sheets=3)
    owner.do("/-/add", name="both", device_uri="pool://left,right")
    owner.do("/both/make-default")
    owner.do("/-/wifi-join", name="home", password="12345678")
    set_password(server)
    saved = owner.get("/-/box-settings.json").body
    assert b"argon" not in saved
    server.stop()
    box.wifi.change(Settings())

    new = start_server(box_socket=box.socket)
    new.add("canon_selphy-cp10", "right", guest_approval="true")
    hostile = {**json.loads(saved), "files": {"queues/x": base64.b64encode(b"x").decode()}}
    for bad in (saved[:-20], b"[" * 100_000, saved.replace(b'"version":1', b'"version":9'),
                json.dumps(hostile).encode()):
        assert send(owner, "/-/restore", bad).status == 400
    assert owner.get("/-/files.json")["files"] == []
    assert send(owner, "/-/restore", saved)["problems"] == []
    new.stop()
    new.start()

    def in_order(settings):
        settings["printers"].sort(key=lambda printer: printer["name"])
        return settings
    assert in_order(json.loads(owner.get("/-/box-settings.json").body)) == in_order(
        json.loads(saved))
    to_a_file = saved.replace(b"sim://left?speed=instant", f"file://{new.state}/x".encode())
    assert "command line" in send(owner, "/-/restore", to_a_file)["problems"][0]


def test_health_names_each_problem_and_no_command(server, owner, box):
    def problems():
        return " ".join(owner.get("/-/health.json")["problems"])
    assert "There is no printer" in problems() and "cannot find the printers" in problems()
    printer = server.add("canon_selphy-cp760", "Booth")
    printer.fault("unplugged")
    printer.wait_for_reason("offline")
    box.socket.unlink()
    said = problems()
    assert "Booth does not answer" in said and "switching off do not work" in said
    assert not [word for word in ("sudo", "systemctl", "apt", "ribbon-printer") if word in said]
    assert owner.get("/-/box.json").status == 503


def test_from_a_new_box_to_the_sign_in_a_browser(server, selphy, box, guest, tmp_path):
    box.pretend([Heard("<b>Home</b>", -50, "password", 2412), Heard("Work", -85, "unsupported", 0)],
                state="hotspot", network="Ribbon", address="10.42.0.1", phones=1)
    with guest.machine.inside(), chromium("phone", tmp_path) as browser:
        browser.driver.get(f"http://{guest.host}:8000/")
        browser.tap(".for-unclaimed a")
        browser.tap("#secure")
        browser.tap("#print-code")
        code = claim_code_on(wait_for(selphy.sheets, "the sheet")[0])
        for field, text in (("#claim-code", code), ("#password", PASSWORD), ("#again", PASSWORD)):
            browser.type(field, text)
        browser.look("claim")
        browser.tap("#claim-form button")

        browser.see("The hotspot has no password", "#health")
        browser.see("from a phone", "#time")
        assert abs(box.effects[0] - time.time()) < 300
        (tmp_path / "mine.icc").write_bytes(PROFILE)
        browser.driver.find_element("id", "file").send_keys(str(tmp_path / "mine.icc"))
        browser.see("profiles/mine.icc", "#files")
        browser.look("box")

        browser.tap("[href='/-/wifi']")
        browser.tap("#networks input")
        browser.type("#network-password", "12345678")
        browser.tap("#join-form [type=submit]")
        browser.see("is moving to “<b>Home</b>”", "#next-step")
        assert box.wifi.settings.networks == (Network("<b>Home</b>", "12345678"),)
        browser.type("#hotspot-name", "Ann; Bo")
        browser.type("#hotspot-password", 'a\\b:c,"de')
        browser.tap("#hotspot-form [type=submit]")
        browser.see("Join “Ann; Bo”", "#next-step")
        browser.find("#country").send_keys("Italy")
        browser.tap("#country-form button")
        wait_for(lambda: box.wifi.settings.country == "IT")
        browser.look("wifi")

        browser.driver.get(f"https://{guest.host}:8000/selphy/qr")
        browser.see("Ann; Bo", "#network")
        browser.look("sign")
        browser.reach("#join-code")[0].screenshot(str(tmp_path / "code.png"))
        assert qr_codes_on(tmp_path / "code.png") == [r'WIFI:T:WPA;S:Ann\; Bo;P:a\\b\:c\,\"de;;']

        browser.driver.get(f"https://{guest.host}:8000/-/box")
        browser.click("#power-off")
        browser.driver.switch_to.alert.accept()
        browser.see("Then pull the plug")
        assert box.effects[-1] == "poweroff.target"
    assert "wifi" not in json.loads(Web(guest).get("/selphy/qr.json").body)
