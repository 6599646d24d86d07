"""The pages in Chromium."""
import subprocess

import numpy
import pytest
from PIL import Image
from selenium.webdriver.support.select import Select

from harness import documents, ipp
from harness.browser import chromium
from harness.web import PASSWORD, Web, set_password

MARKUP = "<img src=x onerror=alert(1)>{{name}}"


def phone_photo(path):
    """A sun over hills, with enough grain to pass 5 MB."""
    y, x = numpy.ogrid[0:1:600j, 0:4 / 3:800j]
    scene = numpy.array([70, 140, 230]) + (y + 0 * x)[..., None] * numpy.array([230, 70, -60])
    scene[(x - 0.9) ** 2 + (y - 0.4) ** 2 < 0.02] = (255, 225, 90)
    scene[y > 0.62 + 0.07 * numpy.sin(7 * x)] = (70, 110, 120)
    scene[y > 0.78 + 0.06 * numpy.cos(4 * x)] = (30, 120, 60)
    large = Image.fromarray(scene.clip(0, 235).astype("uint8")).resize((4000, 3000), Image.BILINEAR)
    grain = numpy.random.default_rng(1).integers(0, 20, (3000, 4000, 1), "uint8")
    Image.fromarray(numpy.asarray(large) + grain).save(path, quality=96)
    assert path.stat().st_size > 5_000_000
    return str(path)


def test_a_guest_prints_a_photo_through_a_paper_out(server, peer, tmp_path, guests_browser):
    printer = server.add("canon_selphy-cp760", "Booth", guest_copies=2)
    photo = phone_photo(tmp_path / "sunset.jpg")
    with peer.inside(), guests_browser("phone", tmp_path) as browser:
        browser.driver.get(f"http://{peer.server}:8000/")
        browser.click(".printers a")
        browser.see("Choose photos")
        browser.look("printer")
        browser.driver.execute_script("window.neverReloaded = true")

        browser.pick(photo)
        assert browser.preview().width > 800
        for _ in range(3):
            browser.click("[aria-label=More]")
        browser.look("preview")

        printer.fault("paper-out")
        browser.click("#print")
        browser.see("Printing resumes by itself.", "#state")
        browser.see("sunset.jpg", "#jobs")
        assert "paper" in browser.text("#state") and printer.sheets() == []
        browser.look("paper-out")
        printer.fault(None)
        browser.see("Printed.", "#finished")
        browser.see("Ready.", "#state")
        assert browser.driver.execute_script("return window.neverReloaded")
        assert "Settings" not in browser.text() and "Reprint" not in browser.text()

        browser.click("a.for-guest")
        browser.see("sudo ribbon-printer-app password")
        browser.look("no-password")
    assert len(printer.sheets()) == 2 and printer.violations() == []
    with Image.open(printer.sheets()[0]) as sheet:
        grass = sheet.convert("RGB").getpixel((sheet.width * 19 // 20, sheet.height // 2))
    assert grass == pytest.approx((40, 130, 70), abs=15)


def test_the_owner_logs_in_from_a_phone_and_changes_settings(server, peer, tmp_path):
    printer = server.add("mitsubishi_cp-d80dw", "d80")
    printer.do("Set-Printer-Attributes", {ipp.PRINTER: {"printer-location": MARKUP}})
    set_password(server)
    printer.do("Pause-Printer")
    printer.client.user = MARKUP
    printer.submit(documents.photo(1234), name=MARKUP)
    with peer.inside(), chromium("phone", tmp_path) as browser:
        browser.driver.get(f"http://{peer.server}:8000/d80/")
        browser.see("Someone else's print")
        browser.click("a.for-guest")
        browser.click("#secure")
        browser.type("#password", "wrong horse\n")
        browser.see("That is not the password.")
        browser.look("login")
        browser.type("#password", PASSWORD + "\n")

        browser.see(MARKUP, "#jobs strong")
        browser.see(MARKUP, "#model")
        assert browser.picture("#jobs img") < 200
        browser.look("owner")
        browser.click("#jobs .cancel")
        browser.see("Cancelled.", "#finished")

        browser.click(".tabs a[href$=settings]")
        Select(browser.find("#option-guest-printing")).select_by_visible_text("No")
        browser.type("#option-brightness", "15")
        browser.look("settings")
        browser.click("#save")
        browser.see("Saved.")
        browser.click("#log-out")
        browser.see("The owner has turned guest printing off.")
    options = Web(server.client).get("/d80/settings.json")["options"]
    assert {option["name"]: option["value"] for option in options}["brightness"] == "15"


def test_the_owner_sets_up_and_tries_printers_on_this_machine(server, peer, tmp_path):
    def add(where, driver, name, **fields):
        browser.driver.get("http://localhost:8000/-/add")
        browser.find("#look-again")
        browser.click(f"[value={where}]")
        Select(browser.find("#driver")).select_by_value(driver)
        for field, text in {"name": name, **fields}.items():
            browser.type(f"#{field}", text)
        browser.look("add")
        browser.click("#submit")
        browser.see(name, ".printer-head")
        return Web(server.client).get(f"/{name}/settings.json")["device-uri"]

    with chromium("desktop", tmp_path) as browser:
        assert add("network", "compuprint_3046-escpk", "Office", host="localhost:9101") == (
            "socket://localhost:9101")
        assert add("serial", "compuprint_3046-escpk", "Store", port="/dev/ttyUSB77") == (
            "serial:///dev/ttyUSB77?baud=9600&flow=xonxoff")
        add("simulated", "compuprint_3046-escpk", "Invoices")
        (tmp_path / "note.txt").write_text("INVOICE 17\n\nRibbon   2 x 9.50   19.00\n")
        browser.pick(tmp_path / "note.txt")
        browser.preview()
        browser.look("text")
        browser.click("#print")
        browser.click("#finished .reprint")

        browser.click("#simulator-tab")
        browser.see("2 sheets")
        browser.picture("#sheets img")
        browser.click("#faults [value=unplugged]")
        browser.see("unplugged", "#state")
        browser.look("simulator")
        browser.click("#faults [value='']")
        browser.see("Ready.", "#state")

        browser.click(".tabs a[href$=qr]")
        browser.see("http://", "#url")
        browser.look("qr")
        browser.find("#code").screenshot(str(tmp_path / "code.png"))
        scanned = subprocess.run(["zbarimg", "-q", "--raw", "--nodbus", tmp_path / "code.png"],
                                 capture_output=True, text=True).stdout
        assert scanned == f"http://{peer.server}:8000/Invoices/\n"

        browser.click(".top a.for-owner")
        browser.see("[Invoices] Job 2")
        browser.click(".brand")
        browser.see("Store")
        browser.look("home")
        browser.driver.get("http://localhost:8000/Store/settings")
        browser.find("#option-guest-copies")
        browser.look("settings")
        browser.click("#delete")
        browser.driver.switch_to.alert.accept()
        browser.see("Office", "#printers")
        assert "Store" not in browser.text()
