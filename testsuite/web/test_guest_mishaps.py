"""The guests' page forgives an impatient thumb, a slip and a bad network."""
import subprocess

import pytest
from PIL import Image
from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select

from harness import documents, network
from harness.bad_network import BadNetwork
from harness.program import wait_for
from harness.web import Web


@pytest.fixture
def photos(tmp_path):
    """photos(1, 2) gives files whose colours stand for those numbers."""
    def files(*numbers):
        for number in numbers:
            (tmp_path / f"{number}.jpg").write_bytes(documents.photo(number))
        return [tmp_path / f"{number}.jpg" for number in numbers]
    return files


def tiles(browser):
    return browser.run("return [...document.querySelectorAll('#strip button')]"
                       ".map((tile) => tile.ariaLabel)")


def choose(browser, name):
    browser.tap(f"#strip [aria-label='{name}']")
    browser.see(name, "#file-name")


def share(browser, number):
    browser.tap(f".segments label:has([value='{number}'])")


def quarters(sheet):
    """The numbers of the four photos on a sheet."""
    with Image.open(sheet) as raster:
        middles = [(raster.width * x // 4, raster.height * y // 4) for x in (1, 3) for y in (1, 3)]
        colours = [raster.convert("RGB").getpixel(middle) for middle in middles]
    return sorted(number for colour in colours for number in range(0, 1000, 100)
                  if colour == pytest.approx(documents.colour_of(number), abs=6))


def test_the_controls_mean_what_they_show(server, peer, photos, tmp_path, guests_browser):
    printer = server.add("canon_selphy-cp760", "Booth", guest_copies=4)
    with peer.inside(), guests_browser("phone", tmp_path) as browser:
        browser.driver.get(f"http://{peer.server}:8000/Booth/")
        browser.pick(*photos(100))
        assert browser.find("#file").get_attribute("accept") == "image/*"
        browser.preview()

        # Too many copies are named, and Enter prints nothing.
        browser.type("#option-copies", "5\n")
        browser.see("The maximum is 4.", ".copies")
        browser.tap("#print")
        browser.type("#option-copies", "4\n")
        browser.see("Print 4 sheets", "#print")
        assert "maximum" not in browser.text(".copies")

        # Copies count pictures, whether a photo is alone or not.
        share(browser, 4)
        wait_for(lambda: browser.text("#print") == "Print")
        browser.pick(*photos(200, 300, 400, 500, 600))
        browser.see("Print 3 sheets", "#print")

        # Remove takes one photo, and it is on the sheet on show.
        browser.see("Sheet 2 of 3", "#pager")
        browser.tap("#next-page")
        browser.see("Sheet 3 of 3", "#pager")
        browser.tap("#remove", times=2, apart=0.25)
        browser.see("Sheet 2 of 2", "#pager")
        assert tiles(browser) == [f"{number}.jpg" for number in (100, 200, 300, 400, 500)]

        # The batch outlasts another page and a reload, even if the server has forgotten the files.
        browser.find("#zoom").send_keys(Keys.END)
        browser.click("[href$=qr]")
        browser.see("http://", "#url")
        with peer.outside():
            server.stop()
            server.start()
        browser.driver.back()
        browser.driver.refresh()
        browser.see("Sheet 2 of 2", "#pager")
        assert browser.text("#file-name") == "500.jpg"
        assert browser.find("#zoom").get_property("value") == "400"

        # A bad value is shown even if it is folded away.
        browser.tap("#draft summary")
        browser.type("#option-brightness", "150")
        browser.tap("#draft summary")
        browser.tap("#print")
        browser.see("The maximum is 100.", "details[open] .brightness")
        browser.look("bad-value")
        assert browser.count("#jobs li, #finished li") == 0
        browser.type("#option-brightness", "0")
        browser.tap("#print", times=2, apart=0.25)
        browser.see("Printed.", "#finished")
        browser.driver.refresh()
        assert browser.picture("#finished img") > 50 and tiles(browser) == []

        # The question about a repeat shows the picture that it means.
        browser.pick(*photos(700, 800, 100))
        browser.tap("#print")
        browser.find("#repeat[open] img[alt='100.jpg']")
        assert browser.count("#repeat img") == 1 and browser.text("#file-name") == "100.jpg"
        browser.look("repeat-shown")
        browser.tap("#repeat [value=no]")
        browser.find("#chooser")
    printer.wait(3)
    first, second, *others = printer.sheets()
    assert quarters(first) == [100, 100, 100, 100]
    assert quarters(second) == [200, 300, 400, 500]
    assert list(map(documents.number_on, others)) == [700, 800]


def test_each_file_has_its_own_pages_and_password_in_german(
        server, peer, photos, tmp_path, guests_browser):
    server.add("mitsubishi_cp-d80dw", "d80")
    printer = server.add("canon_selphy-cp10", "Booth")
    pages = documents.pdf([documents.numbered(number) for number in (10, 20, 30)])
    locked = tmp_path / "locked.pdf"
    subprocess.run(["gs", "-q", "-sDEVICE=pdfwrite", "-sOwnerPassword=o", "-sUserPassword=a,b",
                    "-dEncryptionR=3", "-dKeyLength=128", "-o", locked, "-"], input=pages,
                   check=True)
    with peer.inside(), guests_browser("phone", tmp_path, "de") as browser:
        browser.driver.get(f"http://{peer.server}:8000/d80/")
        browser.pick(*photos(1))
        browser.preview()
        browser.look("d80-de")
        cut = browser.find("#option-finishings")
        assert cut.rect["y"] < browser.find("#print").rect["y"]
        assert browser.run("return getComputedStyle(arguments[0]).position",
                           browser.find("#print")) == "static"
        Select(cut).select_by_value("trim")
        Select(browser.find("#option-media")).select_by_visible_text("6 x 8 in")
        browser.preview()
        assert browser.count("#option-finishings") == 0 and browser.text("#problem") == ""

        browser.driver.get(f"http://{peer.server}:8000/Booth/")
        browser.pick(locked, *photos(40))
        browser.see("Die Datei hat ein Passwort.", "#problem")
        browser.look("locked-de")
        browser.type("#document-password", "wrong\n")
        browser.see("Dieses Passwort öffnet die Datei nicht.", "#problem")
        browser.type("#document-password", "a,b\n")
        browser.see("4 Blätter", "#print")
        browser.type("#option-page-ranges", "7\n")
        browser.see("Diese Datei endet mit Seite 3.", ".page-ranges")
        choose(browser, "40.jpg")
        assert browser.count("#option-page-ranges") == 0
        browser.tap("#print")
        browser.see("locked.pdf", "#file-name")
        browser.type("#option-page-ranges", "2\n")
        browser.see("2 Blätter", "#print")
        browser.look("pages-de")

        # A name whose 200th character is an emoji.
        browser.run("""
            const canvas = Object.assign(document.createElement("canvas"), {width: 9, height: 9});
            canvas.getContext("2d").fillRect(0, 0, 9, 9);
            canvas.toBlob((picture) => {
              const files = new DataTransfer();
              files.items.add(new File([picture], "x".repeat(199) + "\\u{1f600}.png"));
              Object.assign(document.getElementById("file"), {files: files.files})
                .dispatchEvent(new Event("change"));
            })""")
        browser.see("3 Blätter", "#print")
        browser.tap("#print")
        browser.find("#chooser")
    assert printer.wait(3)["job-name"] == "x" * 199 + "\U0001f600"
    assert printer.numbers()[:2] == [20, 40] and len(printer.sheets()) == 3
    assert "a,b" not in server.log()


def test_a_bad_network_costs_no_picture_and_no_sheet(
        start_server, peer, photos, tmp_path, guests_browser):
    server = start_server(document_timeout=1, log_level="info")
    printer = server.add("canon_selphy-cp760", "Booth")
    (damaged := tmp_path / "damaged.jpg").write_bytes(documents.photo()[:300])
    with peer.inside(), BadNetwork(peer) as wifi, guests_browser("phone", tmp_path) as browser:
        wifi.spoil("/batch.js", "drop")
        browser.driver.get(f"{wifi.url}/Booth/")

        # One upload of four drops twice, and the reply to Print is lost.
        browser.find("#choose-document")
        fates = {"/Booth/upload": [None, "drop", "drop"], "/Booth/print": ["lose-reply"]}
        wifi.rule = lambda path: fates[path].pop(0) if fates.get(path) else None
        browser.pick(*photos(100, 200, 300, 400))
        share(browser, 4)
        browser.tap("#print")
        browser.see("Sent to the printer.", "#toast")
        assert not any(fates.values())

        # An upload that hangs shows, and can be stopped. Then the page is frozen in mid-upload.
        wifi.spoil("/upload", "hang")
        browser.pick(*photos(500), damaged)
        browser.tap("#print")
        browser.see("Uploading", "#sending")
        wait_for(lambda: wifi.hanging)
        browser.look("sending")
        browser.tap("#stop")
        browser.see("Print 2 sheets", "#print")
        browser.tap("#print")
        browser.find("#stop")
        with browser.frozen():
            wait_for(lambda: "/Booth/upload from" in server.log(), "the server to give up")
            wifi.cut_hanging()
        # Print was tapped before any preview, and yet the damaged file is not sent.
        browser.see("1 sheet was sent", "#outcome")
        assert tiles(browser) == ["damaged.jpg"] and browser.count("#strip .bad") == 1
        browser.tap("#remove")

        # On a shared sheet it would leave a gap, so the guest looks first.
        wifi.spoil("/upload", "hang")
        browser.pick(*photos(600, 700), damaged)
        share(browser, 2)
        browser.tap("#print")
        browser.find("#stop")
        wait_for(lambda: wifi.hanging)
        wifi.cut_hanging()
        browser.see("Nothing was printed", "#outcome")
        browser.look("incomplete")
        for _ in range(3):
            browser.tap("#remove")

        # With its waits shortened, an upload that always hangs comes to an end.
        browser.run("const wait = window.usualWait = setTimeout;"
                    "window.setTimeout = (then, time) => wait(then, time >= 30000 ? 500 : time)")
        wifi.rule = lambda path: "hang" if path.endswith("/upload") else None
        browser.pick(*photos(800))
        browser.tap("#print")
        browser.see("Cannot reach the print server.", "#problem")
        assert "cannot be printed" not in browser.text()
        browser.run("window.setTimeout = usualWait")

        # After an outage it goes on by itself.
        wifi.rule = lambda path: "drop"
        browser.see("Cannot reach", "#state")
        wifi.rule = lambda path: None
        browser.preview()
        browser.tap("#print")
        browser.find("#chooser")
    printer.wait(3)
    shared, *others = printer.sheets()
    assert quarters(shared) == [100, 200, 300, 400]
    assert list(map(documents.number_on, others)) == [500, 800]


def test_two_guests_each_have_their_own_jobs_and_allowance(
        server, peer, photos, tmp_path, guests_browser, request):
    printer = server.add("canon_selphy-cp10", "Booth", guest_sheets=3)
    server.add("canon_selphy-cp10", "Other")
    printer.do("Pause-Printer")
    second_peer = network.Peer(2)
    request.addfinalizer(second_peer.close)
    with peer.inside(), guests_browser("phone", tmp_path / "one") as one:
        one.driver.get(f"http://{peer.server}:8000/Booth/")
        one.pick(*photos(1, 2))
        one.tap("#print")
        one.see("You can print 1 sheet now.", "#chooser")
        with second_peer.inside(), guests_browser("phone", tmp_path / "two", "de") as two:
            two.driver.get(f"http://{second_peer.server}:8000/Booth/")
            two.pick(*photos(3, 4))
            two.see("Du kannst jetzt 3 Blätter drucken.", "#draft")
            two.tap("#strip li:nth-child(2) button")
            two.type("#option-copies", "3\n")
            two.find("#draft .allowance.warning")
            two.tap("#print")
            two.see("1 Blatt wurde an den Drucker gesendet.", "#outcome")
            two.see("Du kannst jetzt 2 drucken", "#problem")
            two.see("3.jpg", "#jobs")
            two.look("allowance-de")
            assert two.count("#jobs .cancel") == two.count("#jobs img") == 1
            assert "1.jpg" not in two.text()

        one.see("Someone else's print", "#jobs")
        one.tap("#jobs .cancel", times=2, apart=0.25)
        one.see("Cancelled.", "#finished")
        one.find("#jobs .cancel")
        with peer.outside():
            assert [printer.state(job) for job in (1, 2, 3)] == ["canceled", "pending", "pending"]
            Web(server.client).do("/Booth/delete")

        # The open page, and the sign that leads to it, now say what became of the printer.
        one.see("This printer is no longer here.")
        one.see("Other", "#printers")
        one.look("deleted")
        one.tap("#printers a")
        one.find("#chooser")


def test_an_old_sign_leads_to_the_printers_and_a_new_one_holds_a_real_address(start_server, peer):
    server = start_server(listen_hostname="0.0.0.0")
    server.add("canon_selphy-cp10", "Booth")
    web = Web(server.client)
    for path in ("/Party/", "/Party", "/Party/qr?from=sign", "/K%C3%BCche/"):
        reply = web.get(path)
        assert reply.status == 404 and b"<h2>This printer is no longer here." in reply.body, path
    assert web.get("/Party/status.json")["code"] == "no-such-printer"
    assert web.get("/booth/status.json?x=1")["name"] == "Booth"
    assert [code["url"] for code in web.get("/Booth/qr.json")["codes"]] == [
        f"http://{peer.server}:8000/Booth/"]
