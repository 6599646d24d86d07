"""Our DNP and Citizen jobs against those of the installed Gutenprint, which owners have proven.

Each comparison takes a second, so by default a few are made for each engine. RIBBON_EVERY_SIZE=1
compares every size of every model.
"""
import os
import random

import numpy
import pytest
from PIL import Image

from harness.dnp import BITMAP_HEADER, Job, Page
from harness.gutenprint import Gutenprint
from harness.program import preview, render

FOUR_BY_SIX = "na_index-4x6_4x6in"
RX1 = {"w288h432": FOUR_BY_SIX, "B7": "oe_photo-l_3.5x5in", "w360h504": "na_5x7_5x7in",
       "w432h432": "oe_square-photo_6x6in", "w432h576": "na_index-4x6-ext_6x8in"}
DS40 = {**RX1, "w432h648": "na_6x9_6x9in"}
RX1 |= {"w360h360": "oe_square-photo_5x5in"}
DS620 = {**RX1, **DS40, "w324h432": "oe_photo_4.5x6in", "w243h432": "oe_photo_3.4x6in",
         "w270h432": "oe_photo_3.7x6in"}
DS80 = {"w288h576": "oe_photo_4x8in", "w360h576": "na_index-5x8_5x8in",
        "w432h576": "na_index-4x6-ext_6x8in", "w576h576": "oe_square-photo_8x8in",
        "c8x10": "na_govt-letter_8x10in", "w576h842": "oe_photo_8x11.7in",
        "w576h864": "oe_photo-s8r_8x12in"}
DS820 = {**DS80, "w504h576": "oe_photo_7x8in", "w576h648": "oe_photo_8x9in",
         "A4": "iso_a4_210x297mm", "A5": "iso_a5_148x210mm", "A4x4inch": "om_photo_101.6x210mm",
         "A4x5inch": "om_photo_127x210mm", "A4x6inch": "om_photo_152.4x210mm",
         "A4x8inch": "om_photo_203.2x210mm", "A4x10inch": "om_photo_210x254mm"}
QW410 = {"w288h432": FOUR_BY_SIX, "w288h216": "oe_photo_3x4in",
         "w288h288": "oe_square-photo_4x4in", "w288h576": "oe_photo_4x8in",
         "w324h432": "oe_photo_4.5x6in", "w324h216": "oe_photo_3x4.5in",
         "w324h288": "oe_photo_4x4.5in", "w324h324": "oe_square-photo_4.5x4.5in",
         "w324h576": "oe_photo_4.5x8in"}
SIZES = {"dnp_ds40": DS40, "dnp_ds80": DS80, "dnp_ds-rx1": RX1, "dnp_ds620": DS620,
         "dnp_ds820": DS820, "dnp_qw410": QW410, "citizen_cx": DS40, "citizen_cx-w": DS80,
         "citizen_cy": RX1, "citizen_cy-02": RX1, "citizen_cx-02": DS620, "citizen_cx-02w": DS820,
         "citizen_cz-01": QW410}
SAMPLE = {"dnp_ds40": ["w360h504"], "dnp_ds80": ["w288h576"], "dnp_ds620": ["w243h432"],
          "dnp_qw410": ["w288h216", "w324h432"]}
COMPARED = SIZES if os.getenv("RIBBON_EVERY_SIZE") else SAMPLE


def without_slips(plane, page, code, gutenprints):
    """The dots that Gutenprint gets right. On 4-inch, 8-inch and A4 paper it leaves the last
    column white, and shifts an upright page by one dot. Two sizes also lack their last row."""
    head = int.from_bytes(plane[18:22], "little")
    dots = numpy.frombuffer(plane, "u1", offset=BITMAP_HEADER).reshape(-1, head)
    width = page.pixels[0 if page.upright else 1]
    if width in (1266, 2448, 2528):
        first = (head - width) // 2
        shift = int(page.upright and not gutenprints)
        dots = numpy.delete(dots, first if shift else first + width - 1, axis=1)
    return dots[:-1] if code in (21, 41) else dots


def compare(driver, gutenprint, page, directory, their_options="", **our_options):
    width, height = page.pixels
    rgb = random.Random(width).randbytes(3 * width * height)
    Image.frombytes("RGB", page.pixels, rgb).save(directory / "page.png", compress_level=0)
    if page.fine:
        their_options += " Resolution=300x600dpi"
    theirs = Job.parse(
        gutenprint.job(page.raster(rgb), page.name, "StpBorderless=True " + their_options))
    render(driver, directory / "page.png", directory / "job", **our_options)
    ours = Job.parse((directory / "job").read_bytes())
    (directory / "job").unlink()

    # Gutenprint's backend adds the first, and leaves out a cutter command of 0.
    assert ours.settings.pop("BUFFCNTRL") == b"00000001"
    for settings in (ours.settings, theirs.settings):
        for name in ("CUTTER", "PRINTSPEED"):
            settings.setdefault(name, b"00000000")
    assert ours.settings == theirs.settings, page.name
    code = int(ours.settings["MULTICUT"])
    assert len(ours.planes) == len(theirs.planes) == 3
    for our_plane, their_plane in zip(ours.planes, theirs.planes):
        assert our_plane[:BITMAP_HEADER] == their_plane[:BITMAP_HEADER], page.name
        same = numpy.array_equal(without_slips(our_plane, page, code, False),
                                 without_slips(their_plane, page, code, True))
        assert same, page.name


def gutenprint_for(driver, directory):
    return Gutenprint(driver.replace("_", "-").replace("ds-rx1", "dsrx1"), directory)


@pytest.mark.parametrize("driver, size", [
    (driver, size) for driver, sizes in COMPARED.items() for size in sizes])
def test_a_size_matches_gutenprint_byte_for_byte(driver, size, tmp_path):
    gutenprint = gutenprint_for(driver, tmp_path)
    compare(driver, gutenprint, Page.of(gutenprint, size), tmp_path, media=SIZES[driver][size])


@pytest.mark.parametrize("driver, size, theirs, ours", [
    ("dnp_ds-rx1", "w288h432-div2", "StpLaminate=Matte",
     {"finishings": "trim", "media_type": "photographic-matte"}),
    ("dnp_ds620", "w288h432-div2", "StpLaminate=MatteLuster",
     {"finishings": "trim", "media_type": "photographic-satin"}),
    ("dnp_ds820", "w288h576", "StpLaminate=MatteFine StpPrintSpeed=LowSpeed",
     {"media": "oe_photo_4x8in", "media_type": "photographic-fine-matte", "print_quality": "high",
      "vendor_speed": "slow"}),
    ("dnp_qw410", "w288h432-div3", "StpDeCurl=False",
     {"finishings": "trim", "vendor_decurl": "false"}),
], ids=["rx1", "ds620", "ds820", "qw410"])
def test_strips_finishes_and_600_dpi_match_it_too(driver, size, theirs, ours, tmp_path):
    gutenprint = gutenprint_for(driver, tmp_path)
    page = Page.of(gutenprint, size, fine="print_quality" in ours)
    compare(driver, gutenprint, page, tmp_path, theirs, **ours)


def test_preview_of_a_rendered_job_is_the_picture_again(tmp_path):
    picture = Image.frombytes("RGB", (1240, 1844), random.Random(1).randbytes(3 * 1240 * 1844))
    picture.save(tmp_path / "page.png", compress_level=0)
    render("citizen_cy-02", tmp_path / "page.png", tmp_path / "job")
    preview("citizen_cy-02", tmp_path / "job", tmp_path / "sheet.png")
    with Image.open(tmp_path / "sheet.png") as sheet:
        same = sheet.size == picture.size and sheet.tobytes() == picture.tobytes()
    assert same
