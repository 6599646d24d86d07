"""The event's frame on every way in, what guests may choose, and the package that was sold."""
import io
import os
import subprocess

import pytest
from PIL import Image

from harness import documents
from harness.documents import encoded, photo
from harness.frames import BLUE, GREEN, frame, where
from harness.program import PROGRAM, ROOT, wait_for
from harness.web import Web

BLACK = (0, 0, 0)


def upload(server, name, content):
    return Web(server.client).request("POST", f"/selphy/frame-upload?name={name}", content,
                                      {"Content-Type": "application/octet-stream"})


@pytest.fixture
def party(server, selphy):
    """A queue whose frame is green in portrait and blue in landscape."""
    assert upload(server, "party", frame((400, 600), (40, 40, 360, 500)))["shape"] == "portrait"
    assert upload(server, "party", frame((600, 400), (40, 40, 560, 320), BLUE)).status == 200
    server.cli("modify", "-d", "selphy", "-o", "frame=party")
    return selphy


def corner_of_last(printer):
    with Image.open(printer.sheets()[-1]) as sheet:
        return sheet.convert("RGB").getpixel((5, 5))


def test_a_phones_raster_is_framed_and_a_test_page_is_not(server, party, guest):
    raster = documents.apple_raster([documents.numbered(5, (32, 51))])
    party.seen_by(guest).print(raster, "image/urf")
    assert corner_of_last(party) == GREEN
    party.seen_by(guest).print(raster, "image/urf", orientation_requested=4)
    assert corner_of_last(party) == BLUE
    assert party.numbers() == [5, 5]
    party.wait(Web(server.client).do("/selphy/test-page")["job"])
    assert corner_of_last(party) not in (GREEN, BLUE)


def test_guests_get_only_what_the_owner_offers(server, party, guest):
    web = Web(guest)
    for option in ({"frame": "none"}, {"frame": ""}, {"frame": "black"}, {"caption": "Rude"},
                   {"picture_size": "35x45mm"}):
        assert web.print_file("selphy", photo(), **option)["code"] == "bad-option", option
    assert party.seen_by(guest).send(
        photo(), "application/vnd.ribbon-printer-app.finished-sheet").status != "ok"
    assert party.sheets() == []

    server.cli("modify", "-d", "selphy", "-o", "guest-frames=black, none",
               "-o", "guest-captions=true")
    party.wait(web.print("selphy", photo(), frame="black", caption="<b>%s</b>"))
    assert corner_of_last(party) == BLACK
    party.wait(web.print("selphy", photo(), picture_size="35x45mm"))
    assert web.print_file("selphy", photo(), frame="white").status == 400


def test_a_booth_that_frames_its_own_is_exempt(server, party, guest, peer):
    server.cli("modify", "-d", "selphy", "-o", f"frame-exempt=10.9.9.9,{peer.address}",
               "-o", "caption=Anna & Ben")
    party.seen_by(guest).print(photo(7, "PNG"))
    with Image.open(party.sheets()[0]) as sheet:
        assert where(sheet, documents.colour_of(7)).all()
    job = party.print(photo(7))
    assert job["caption"] == "Anna & Ben" and "frame-exempt" in party.attributes()
    assert "caption" not in party.seen_by(guest).job(job["job-id"])
    assert "frame-exempt" not in party.seen_by(guest).attributes()
    assert corner_of_last(party) == GREEN


def test_bad_frames_and_settings_are_refused_and_a_frame_in_use_stays(server, party):
    opaque = encoded(Image.new("RGB", (400, 600)), "PNG")
    assert "no transparent window" in upload(server, "party", opaque)["error"]
    assert "not a PNG" in upload(server, "party", b"")["error"]
    for name in ("..%2Fkey", "white", ""):
        assert upload(server, name, frame((400, 600), (40, 40, 360, 500))).status == 400
    for setting in ("frame=absent", "guest-frames=party,absent", "guest-exempt=booth"):
        assert server.cli("modify", "-d", "selphy", "-o", setting, check=False).returncode == 1
    assert Web(server.client).post("/selphy/frame-delete", name="party").status == 409
    party.print(photo())
    assert corner_of_last(party) == GREEN


def test_a_job_waits_for_a_frame_that_has_gone_and_takes_the_next(server, party):
    for file in (server.state / "frames").iterdir():
        file.unlink()
    job = party.submit(photo())
    wait_for(lambda: "no such PNG file" in party.job(job)["job-state-message"])
    server.cli("modify", "-d", "selphy", "-o", "frame=black")
    party.wait(job)
    assert corner_of_last(party) == BLACK


def test_a_template_is_a_frame_of_the_papers_size(server, selphy):
    template = Web(server.client).get("/selphy/frame-template.png?shape=landscape").body
    assert Image.open(io.BytesIO(template)).size == (1016, 638)
    assert upload(server, "own", template)["shape"] == "landscape"


def test_event_sheets_ends_guests_printing_and_spares_the_booth(server, selphy, guest, peer):
    owner, web = Web(server.client), Web(guest)

    def warnings():
        return [each["keyword"] for each in owner.get("/selphy/status.json")["warnings"]]

    owner.do("/selphy/settings", event_sheets=6, guest_sheets=4)
    selphy.print(photo(), copies=2)
    assert warnings() == []
    owner.do("/selphy/pause")
    waiting = web.print("selphy", photo(), copies=2)
    assert warnings() == ["event-ending"]
    owner.do("/selphy/settings", guest_sheets="")
    refusal = web.print_file("selphy", documents.pdf([documents.numbered(1)] * 3))
    assert (refusal["code"], refusal["sheets-left"]) == ("event-sheets", 2)
    owner.do("/selphy/resume")
    selphy.wait(waiting)
    selphy.seen_by(guest).print(photo(), copies=2)
    assert web.print_file("selphy", photo())["code"] == "event-over"
    assert warnings() == ["event-over"] and "used up" in server.cli("status").stdout

    owner.do("/selphy/settings", guest_sheets=4, guest_copies=1, guest_exempt=peer.address)
    selphy.wait(web.print("selphy", photo(), copies=2))
    owner.do("/selphy/settings", guest_sheets="", guest_exempt="")
    owner.do("/selphy/reset-trip")
    selphy.seen_by(guest).print(photo())
    assert len(selphy.sheets()) == 9 and warnings() == []


def test_the_sign_prints_on_one_sheet_and_scans(server, party, peer):
    owner = Web(server.client)
    party.wait(owner.do("/selphy/print-sign")["job"])
    (sheet,) = party.sheets()
    scanned = subprocess.check_output(["zbarimg", "--quiet", "--raw", "--nodbus", sheet], text=True)
    assert scanned.split() == [f"http://{peer.server}:8000/selphy/"]
    assert corner_of_last(party) == (255, 255, 255)


def test_the_manuals_loop_prints_what_lands_in_a_folder(server, tmp_path):
    printer = server.add("canon_selphy-cp10", "party")
    manual = (ROOT / "docs" / "events.md").read_text()
    script = manual.partition("lands in a folder")[2].partition("```sh")[2].partition("```")[0]
    folder = tmp_path / "drop"
    folder.mkdir()
    (folder / "-a photo.jpg").write_bytes(photo(3))
    (folder / "notes.txt").write_text("Not a photo")
    environment = {**server.environment, "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}"}
    with subprocess.Popen(["sh", "-c", script], cwd=folder, env=environment) as loop:
        try:
            wait_for(lambda: len(list(folder.glob("*/*"))) == 2, "both files to be moved")
        finally:
            loop.terminate()
    printer.wait(1)
    assert printer.numbers() == [3] and (folder / "refused" / "notes.txt").exists()


def test_an_es3_that_holds_cards_names_the_cure(server):
    printer = server.add("canon_selphy-es3", query="speed=instant&media=om_card_54x86mm")
    job = printer.submit(photo(1))
    wait_for(lambda: "set media-ready" in printer.job(job)["job-state-message"])
    server.cli("modify", "-d", "printer", "-o", "media-ready=card")
    printer.print(photo(2))
    assert printer.numbers()[-1] == 2
