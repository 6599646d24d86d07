"""The owner sets a frame and a caption, a guest crops and prints, and the album has it."""
import base64
import re

import numpy
import pytest
from PIL import Image
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select

from bench.samples import scene
from harness.browser import chromium
from harness.documents import encoded
from harness.frames import BLUE, box_of, frame, runs, where
from harness.program import wait_for
from harness.sheets import differences
from harness.web import Web

# One of each photo family, with its paper in dots.
FAMILIES = {"canon_selphy-cp760": (1181, 1748), "mitsubishi_cp-d80dw": (1200, 1800),
            "dnp_ds620": (1200, 1800)}


def paper_of(sheet, size, preview):
    """Of a simulator's sheet, held as the preview is and at its size."""
    with Image.open(sheet) as raster:
        width, height = sorted(size, reverse=raster.width > raster.height)
        left, top = (raster.width - width) // 2, (raster.height - height) // 2
        paper = raster.convert("RGB").crop((left, top, left + width, top + height))
    if (paper.width > paper.height) != (preview.width > preview.height):
        paper = paper.rotate(-90, expand=True)
    return paper.resize(preview.size, Image.BOX)


def next_preview(browser, old):
    return wait_for(lambda: (new := browser.preview()).tobytes() != old.tobytes() and new)


@pytest.fixture
def photo(tmp_path):
    scene((1200, 900)).point(lambda level: 90 + level // 2).save(tmp_path / "IMG_7.jpg")
    return tmp_path / "IMG_7.jpg"


def test_the_sheet_equals_the_preview_with_a_frame_and_a_caption(server, peer, photo, tmp_path):
    printers = {server.add(driver, f"p{at}"): size
                for at, (driver, size) in enumerate(FAMILIES.items())}
    artwork = tmp_path / "Anna and Ben-landscape.png"
    artwork.write_bytes(frame((1800, 1200), (120, 90, 1680, 960), BLUE))
    (tmp_path / "opaque.png").write_bytes(encoded(Image.new("RGB", (400, 600)), "PNG"))
    with chromium("phone", tmp_path) as browser:
        browser.driver.get("http://localhost:8000/p0/frames")
        browser.find("#frame-files").send_keys(str(tmp_path / "opaque.png"))
        browser.tap("#upload-frame")
        browser.see("no transparent window", "#frame-upload")
        for printer in printers:
            browser.driver.get(f"http://localhost:8000/{printer.name}/frames")
            browser.find("#option-frame")
            browser.find("#frame-files").send_keys(str(artwork))
            browser.tap("#upload-frame")
            browser.see("has no portrait file", "#frame-note")
            browser.type("#option-caption", "Anna & <Ben> {date}")
            browser.tap("#frame-offers [value=white-foot]")
            browser.tap("#save")
            browser.see("Saved.", "#toast")
            Web(server.client).do(f"/{printer.name}/settings", album=True)
        assert browser.picture("#landscape-sample") == 600
        # This photo lies sideways in the frame, and a preview shows a photo upright.
        assert browser.picture("#portrait-sample") == 400
        browser.look("frames")

    with peer.inside(), chromium("phone", tmp_path / "guest", "de") as browser:
        for printer, size in printers.items():
            browser.driver.get(f"http://{peer.server}:8000/{printer.name}/")
            browser.see("Album der Gastgeber", "#album-note")
            browser.pick(photo)
            uncropped = browser.preview()
            assert [each.text for each in Select(browser.find("#option-frame")).options] == [
                "Anna and Ben", "Weißer Rand, unten breit"]
            assert browser.count("#option-caption, #option-picture-size") == 0
            _, (x, y) = browser.reach("#crop-layer")
            browser.touch([(x - 20, y), (x + 20, y)], [(x - 20, y), (x + 60, y + 10)])
            preview = next_preview(browser, uncropped)
            browser.look("framed")
            browser.tap("#print")
            browser.find("#chooser")
            with peer.outside():
                printer.wait(1)
            left, top, right, bottom = box_of(~where(preview.crop((0, 0, 900, 500)), BLUE, 60))
            assert (left, top, right) == pytest.approx((60, 45, 840), abs=3)
            assert where(preview.crop((0, 500, 900, 590)), (255, 255, 255), 70).sum() > 500
            paper = paper_of(printer.sheets()[0], size, preview)
            assert differences(paper, preview).mean() < 3 < differences(paper, uncropped).mean()
            assert numpy.percentile(differences(paper.reduce(4), preview.reduce(4)), 99.9) < 40


def test_passport_photos_the_album_and_the_sign_from_the_page(server, photo, tmp_path):
    printer = server.add("canon_selphy-cp760", "home")
    with chromium("phone", tmp_path) as browser:
        browser.driver.get("http://localhost:8000/home/album")
        browser.tap("#album-switch")
        browser.see("Each print is kept", "#album-state")
        browser.driver.get("http://localhost:8000/home/")
        browser.pick(photo)
        whole = browser.preview()
        browser.click("#draft summary")
        Select(browser.find("#option-picture-size")).select_by_value("35x45mm")
        six = next_preview(browser, whole)
        browser.see("oval", "#caption")
        browser.look("passport")
        assert browser.count("#per-sheet, #option-frame") == 0

        Select(browser.find("#option-picture-size")).select_by_value("own")
        for side, length in zip(browser.driver.find_elements(By.CSS_SELECTOR, ".own-size input"),
                                ("40", "60\t")):
            side.send_keys(length)
        next_preview(browser, six)
        browser.tap("#print")
        browser.find("#chooser")
        printer.wait(1)
        with Image.open(printer.sheets()[0]) as sheet:
            coloured = numpy.ptp(numpy.asarray(sheet.convert("RGB")), axis=2) > 0
        assert [length for _, length in runs(coloured.any(axis=0))] == [472, 472]

        browser.driver.get("http://localhost:8000/home/album")
        assert browser.picture("#album-prints img") > 200
        browser.look("album")
        browser.tap("#album-prints button")
        assert browser.picture("#album-picture") == 1181
        browser.look("album-print")
        browser.tap("#album-reprint")
        wait_for(lambda: len(printer.sheets()) == 2)
        browser.click("#album-delete-all")
        browser.driver.switch_to.alert.accept()
        browser.see("0 prints", "#album-space")

        browser.driver.get("http://localhost:8000/home/qr")
        browser.tap("#print-sign")
        wait_for(lambda: len(printer.sheets()) == 3)
        browser.look("sign")
        for width, height in ((3.94, 5.83), (5.83, 3.94), (8.27, 11.69)):
            pdf = browser.driver.execute_cdp_cmd(
                "Page.printToPDF", {"paperWidth": width, "paperHeight": height})["data"]
            assert re.search(rb"/Count (\d+)", base64.b64decode(pdf))[1] == b"1"
