"""Guests choose photos and crops in a browser, and get the sheets that they were shown."""
import numpy
import pytest
from PIL import Image, ImageDraw
from selenium.webdriver import ActionChains, Keys

from harness import documents, ipp
from harness.program import wait_for
from harness.web import Web

SUN = (255, 225, 60)


def scene(path, size, sky, sun=(0.5, 0.45)):
    """Hills under a sun, which is the only thing of its colour."""
    width, height = size
    y, x = numpy.ogrid[0:1:height * 1j, 0:width / height:width * 1j]
    pixels = numpy.array(sky) + (y + 0 * x)[..., None] * numpy.array([90, 40, -20])
    pixels[y > 0.66 + 0.06 * numpy.sin(7 * x + sky[0])] = (70, 110, 120)
    pixels[y > 0.82 + 0.05 * numpy.cos(4 * x + sky[1])] = (30, 120, 60)
    image = Image.fromarray(pixels.clip(0, 255).astype("uint8"))
    across, down, radius = sun[0] * width, sun[1] * height, min(size) / 12
    ImageDraw.Draw(image).ellipse(
        (across - radius, down - radius, across + radius, down + radius), SUN)
    image.save(path, quality=90)
    return path


@pytest.fixture
def photos(tmp_path):
    return [scene(tmp_path / "noon.jpg", (1600, 1200), (70, 140, 230), (0.7, 0.35)),
            scene(tmp_path / "dusk.jpg", (1500, 1500), (150, 70, 140)),
            scene(tmp_path / "dawn.webp", (1200, 1600), (40, 60, 130), (0.35, 0.4))]


def sun_in(image):
    """Its middle and its width, as parts of the image's width and height."""
    down, across = numpy.nonzero(abs(numpy.asarray(image, int) - SUN).max(axis=2) < 40)
    return (across.mean() / image.width, down.mean() / image.height,
            numpy.ptp(across) / image.width)


def difference(sheet, preview):
    """In levels, on average. A SELPHY's raster is a little larger than its postcard."""
    with Image.open(sheet) as raster:
        spare = [(side - millimetres * 300 / 25.4) / 2
                 for side, millimetres in zip(raster.size, (100, 148))]
        paper = raster.convert("RGB").crop(
            (*spare, raster.width - spare[0], raster.height - spare[1]))
    if preview.width > preview.height:
        paper = paper.transpose(Image.ROTATE_270)
    return abs(numpy.asarray(paper.resize(preview.size), int) - numpy.asarray(preview, int)).mean()


def tile(number):
    return f"#strip li:nth-child({number}) button"


def preview_of(browser, number):
    browser.tap(tile(number))
    browser.find(tile(number) + "[aria-current=true]")
    return browser.preview()


def drag(browser, start, right, down):
    browser.touch(*([(start[0] + right * step / 4, start[1] + down * step / 4)]
                    for step in range(5)))


def test_three_photos_and_a_bad_file_print_as_shown_by_touch(
        server, peer, photos, tmp_path, guests_browser):
    printer = server.add("canon_selphy-cp760", "Booth")
    (cut_short := tmp_path / "cut.jpg").write_bytes(photos[0].read_bytes()[:300])
    with peer.inside(), guests_browser("phone", tmp_path) as browser:
        browser.driver.get(f"http://{peer.server}:8000/Booth/")
        browser.pick(photos[0], photos[1], cut_short, photos[2])
        browser.see("1 file cannot be printed")

        before = sun_in(preview_of(browser, 2))
        x, y = browser.reach("#crop-layer")[1]
        browser.touch(*([(x - apart, y), (x + apart, y)] for apart in (40, 50, 60)))
        pinched = sun_in(browser.preview())
        assert pinched[2] == pytest.approx(before[2] * 1.5, rel=0.04)
        drag(browser, (x, y), 30, 24)
        moved = sun_in(browser.preview())
        shown = browser.find("#preview").rect
        assert ((moved[0] - pinched[0]) * shown["width"],
                (moved[1] - pinched[1]) * shown["height"]) == pytest.approx((30, 24), abs=2)
        browser.tap("[aria-label=More]")
        browser.look("several")
        browser.see("Print 4 sheets", "#print")
        previews = [preview_of(browser, number) for number in (1, 2, 4)]
        assert sun_in(previews[1]) == moved

        browser.tap("#print", times=5)
        browser.see("JPEG", "#problem")
        browser.look("bad-file")
        browser.tap("#remove")

        browser.pick(photos[0])
        browser.tap("#print", times=5)
        browser.see("You have already sent this picture.", "#repeat[open]")
        browser.look("repeat")
        browser.tap("#repeat [value=no]")
        browser.find("#chooser")
        assert "Job 4" not in browser.text()
        browser.pick(photos[0])
        browser.tap("#print")
        browser.tap("#repeat [value=again]")
        browser.see("Job 4")
    printer.wait(4)
    assert len(printer.sheets()) == 5
    for sheet, number in zip(printer.sheets(), (0, 1, 1, 2, 0)):
        assert difference(sheet, previews[number]) < 3, sheet


def test_photos_share_a_sheet_each_with_its_own_crop_in_german(
        server, peer, photos, tmp_path, guests_browser):
    printer = server.add("canon_selphy-cp760", "Booth")
    with peer.inside(), guests_browser("phone", tmp_path, "de-AT") as browser:
        browser.driver.get(f"http://{peer.server}:8000/Booth/")
        browser.see("Bereit.", "#state")
        browser.pick(*photos)
        browser.see("Postkarte", "#main-options")
        preview_of(browser, 3)
        browser.tap("[aria-label=Mehr]")
        browser.tap(".segments label:last-child")
        wait_for(lambda: browser.text("#print") == "Drucken")
        before = browser.preview()

        # The top left quarter, whichever way its photo is turned.
        x, y = browser.reach("#crop-layer")[1]
        shown = browser.find("#preview").rect
        x, y = x - shown["width"] / 4, y - shown["height"] / 4
        browser.touch(*([(x, y - apart), (x, y + apart)] for apart in (20, 25, 30)))
        quarter = (0, 0, before.width // 2, before.height // 2)
        pinched = sun_in(browser.preview().crop(quarter))
        drag(browser, (x, y), -8, 10)
        after = browser.preview()
        moved = sun_in(after.crop(quarter))
        assert ((moved[0] - pinched[0]) * shown["width"] / 2,
                (moved[1] - pinched[1]) * shown["height"] / 2) == pytest.approx((-8, 10), abs=2)
        rest = (0, before.height // 2 + 16, *before.size)
        assert before.crop(rest) == after.crop(rest)
        browser.click("#draft summary")
        browser.look("four-de")

        # Others behind the same router push the page's files out of the server.
        for _ in range(20):
            Web(ipp.Client(host=peer.server)).upload("Booth", documents.photo())
        printer.fault("paper-out")
        browser.tap("#print")
        browser.see("Kein Papier", "#state")
        browser.see("paper", "#state-original")
        browser.look("paper-out-de")
        printer.fault(None)
        browser.see("Gedruckt.", "#finished")
    [sheet] = printer.sheets()
    assert difference(sheet, after) < 3


def test_the_mouse_and_the_keyboard_crop_and_too_few_pixels_warn(
        server, photos, tmp_path, guests_browser):
    server.add("canon_selphy-cp760", "Booth")
    with guests_browser("desktop", tmp_path) as browser:
        browser.driver.get("http://localhost:8000/Booth/")
        browser.pick(photos[1])
        first = sun_in(browser.preview())
        layer = browser.reach("#crop-layer")[0]
        layer.send_keys("++")
        zoomed = sun_in(browser.preview())
        assert zoomed[2] == pytest.approx(first[2] * 1.21, rel=0.04)
        layer.send_keys(Keys.ARROW_RIGHT * 2, Keys.ARROW_DOWN)
        keyed = sun_in(browser.preview())
        assert (keyed[0] - zoomed[0], keyed[1] - zoomed[1]) == pytest.approx((.04, .02), abs=.006)
        ActionChains(browser.driver).drag_and_drop_by_offset(layer, -12, 0).perform()
        assert (sun_in(browser.preview())[0] - keyed[0]) * browser.find("#preview").rect[
            "width"] == pytest.approx(-12, abs=2)

        assert browser.text("#blurred") == ""
        browser.find("#zoom").send_keys(Keys.END)
        browser.see("Too few pixels", "#blurred")
        browser.look("blurred")
        browser.click("#reset-crop")
        assert sun_in(browser.preview()) == first and browser.text("#blurred") == ""
        browser.click("#remove")
        wait_for(lambda: not list((server.state / "uploads").iterdir()))
    assert Web(server.client).get("/Booth/status.json")["jobs"] == []
