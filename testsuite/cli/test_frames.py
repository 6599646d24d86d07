"""Frames, captions and true sizes, through `render` and `preview`."""
import datetime
import os
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from bench.samples import SRGB, icc_profile
from harness import documents, program
from harness.documents import encoded
from harness.frames import BLUE, GREEN, box_of, cornered, frame, runs, where
from harness.heic import iphone_heic
from harness.sheets import CARD, POSTCARD, POSTCARD_PAPER, differences, printed

RED, YELLOW, GRAY = (255, 0, 0), (255, 255, 0), (128, 128, 128)
DOTS_PER_MM = 300 / 25.4
FAKETIME = next(Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1"), None)
PLAIN = encoded(Image.new("RGB", (300, 450), GRAY), "PNG")


@pytest.fixture
def frames(tmp_path):
    (tmp_path / "frames").mkdir()
    return tmp_path / "frames"


def framed(folder, photo, driver=POSTCARD, **options):
    (sheet,) = printed(folder, photo, driver, state_directory=folder, **options)
    return sheet


def test_the_photo_fills_the_window_and_the_frame_reaches_the_rasters_edge(tmp_path, frames):
    (frames / "party.png").write_bytes(frame((1181, 1748), (150, 200, 1050, 1400)))
    sheet = framed(tmp_path, encoded(cornered((600, 800)), "PNG"), frame="party.png")
    left, top = POSTCARD_PAPER[:2]
    window = (left + 150, top + 200, left + 1050, top + 1400)
    assert box_of(~where(sheet, GREEN)) == window
    assert differences(sheet.crop(window), cornered((900, 1200))).mean() < 1.5


def test_each_photo_gets_the_file_of_its_shape_and_stands_upright_in_it(tmp_path, frames):
    (frames / "party.portrait.png").write_bytes(frame((600, 900), (30, 30, 570, 750)))
    (frames / "party.landscape.png").write_bytes(frame((900, 600), (90, 30, 810, 510), BLUE))
    sheet = framed(tmp_path, encoded(cornered((600, 400)), "PNG"), CARD, frame="party")
    sheet = sheet.rotate(-90, expand=True)
    assert not where(sheet, GREEN).any()
    left, top, right, bottom = box_of(~where(sheet, BLUE))
    assert sheet.height - bottom > 2 * top
    assert sheet.getpixel((left + 20, top + 20)) == RED
    assert sheet.getpixel((right - 20, bottom - 20)) == YELLOW


@pytest.mark.parametrize("size, options, windows", [
    ((200, 600), {}, (2, 1)), ((400, 600), {"same_up": 4}, (2, 2)),
    ((400, 600), {"same_up": 2}, (1, 2))])
def test_strips_and_shared_sheets_have_a_frame_for_each(tmp_path, frames, size, options, windows):
    (frames / "party.png").write_bytes(frame((400, 600), (40, 40, 360, 500)))
    sheet = framed(tmp_path, encoded(Image.new("RGB", size, GRAY), "PNG"), frame="party", **options)
    photo = where(sheet, GRAY)
    assert (len(runs(photo.any(axis=0))), len(runs(photo.any(axis=1)))) == windows
    assert where(sheet, GREEN)[[0, -1]].all()


def test_a_page_made_for_the_paper_fills_the_window_too(tmp_path):
    pdf = documents.pdf([Image.new("RGB", (1181, 1748), GRAY)], dpi=300)
    sheet = framed(tmp_path, pdf, frame="black-foot")
    assert (where(sheet, GRAY) | where(sheet, (0, 0, 0))).all()
    left, top, right, bottom = box_of(where(sheet, GRAY))
    assert left - POSTCARD_PAPER[0] == top - POSTCARD_PAPER[1] == POSTCARD_PAPER[2] - right == 59
    assert POSTCARD_PAPER[3] - bottom > 200


@pytest.mark.parametrize("content, reason", [
    (encoded(cornered((400, 600)), "PNG"), "no transparent window"),
    (encoded(cornered((400, 600)), "JPEG"), "not a PNG"),
    (frame((400, 600), (40, 40, 360, 500))[:-900], "PNG file is"),
    (frame((2000, 100), (10, 10, 1990, 90)), "shape of no paper"),
    (None, "no such PNG file")], ids=["opaque", "jpeg", "cut-short", "banner", "absent"])
def test_a_bad_frame_is_refused_with_the_reason(tmp_path, frames, content, reason):
    if content:
        (frames / "bad.png").write_bytes(content)
    (tmp_path / "photo").write_bytes(PLAIN)
    result = program.render(CARD, tmp_path / "photo", tmp_path / "job", check=False,
                            state_directory=tmp_path, frame="bad.png")
    assert result.returncode == 1 and reason in result.stderr and "bad" in result.stderr


def letters(folder, caption, photo=PLAIN):
    """The ink in the foot of a white frame."""
    sheet = framed(folder, photo, CARD, frame="white-foot", caption=caption)
    return np.asarray(sheet.convert("L"))[830:] < 100


def test_a_caption_has_todays_date_and_the_photos(tmp_path):
    exif = Image.Exif()
    exif[0x8769] = {0x9003: "2019:03:08 10:11:12"}
    photo = encoded(Image.new("RGB", (300, 450), GRAY), "JPEG", exif=exif)
    before = datetime.date.today()
    ink = letters(tmp_path, "{taken:D.M.YY} {date} {x}", photo)
    assert ink.sum() > 500
    assert any((ink == letters(tmp_path, f"8.3.19 {day} {{x}}", photo)).all()
               for day in {before, datetime.date.today()})
    heic = iphone_heic(tmp_path, Image.new("RGB", (256, 384), GRAY), icc_profile(SRGB),
                       tiff=exif.tobytes()[6:])
    assert (letters(tmp_path, "{taken}", heic) == letters(tmp_path, "2019-03-08")).all()


def test_a_caption_is_shaped(tmp_path):
    assert (letters(tmp_path, "Zoe\u0308") == letters(tmp_path, "Zo\u00eb")).all()
    # Three joined letters make one stroke, and a lone alef after them stands to their left.
    strokes = runs(letters(tmp_path, "\u0633\u0633\u0633 \u0627").any(axis=0))
    assert len(strokes) == 2 and strokes[0][1] * 5 < strokes[1][1]


def test_a_long_caption_shrinks_to_stay_on_the_paper(tmp_path):
    left, _, right, _ = box_of(letters(tmp_path, "W" * 60))
    assert 25 <= left < 100 and 560 < right <= 637


def test_what_a_caption_leaves_out_is_said(tmp_path):
    (tmp_path / "photo").write_bytes(PLAIN)
    old_clock = {**os.environ, "FAKETIME": "@1970-01-02 00:00:00", "DONT_FAKE_MONOTONIC": "1",
                 "LD_PRELOAD": program.preloading(FAKETIME)}
    said = program.run("render", "--driver", CARD, "-o", "caption=A, {date} {taken} \U000F0000",
                       tmp_path / "photo", "--output", tmp_path / "job", env=old_clock).stderr
    assert "clock has not been set" in said and "when it was taken" in said
    assert "Install fonts-" in said


@pytest.mark.parametrize("driver", [POSTCARD, "canon_selphy-cp1500", "mitsubishi_cp-d80dw",
                                    "dnp_ds620"])
def test_six_passport_photos_fit_each_within_a_fifth_of_a_millimetre(tmp_path, driver):
    sheet = framed(tmp_path, encoded(Image.new("RGB", (900, 600), RED), "PNG"), driver,
                   picture_size="35x45mm", frame="black", caption="Not on a passport photo")
    photo = where(sheet, RED, 60)
    columns, rows = runs(photo.any(axis=0)), runs(photo.any(axis=1))
    assert len(columns) * len(rows) >= 6
    assert photo.sum() == sum(run[1] for run in columns) * sum(run[1] for run in rows)
    for lengths, wanted in zip(sorted([[run[1] for run in each] for each in (columns, rows)]),
                               (35, 45)):
        assert [length / DOTS_PER_MM for length in lengths] == pytest.approx(
            [wanted] * len(lengths), abs=0.2)
    marks = runs(np.asarray(sheet.convert("L"))[rows[0][0] - 12] < 200)
    edges = [edge for start, length in columns for edge in (start - 1, start + length + 1)]
    assert [start + length / 2 for start, length in marks] == pytest.approx(edges, abs=1)


def test_size_correction_scales_true_sizes(tmp_path):
    sheet = framed(tmp_path, PLAIN, CARD, picture_size="1.5x2in", size_correction=20)
    left, top, right, bottom = box_of(where(sheet, GRAY, 8))
    assert (right - left, bottom - top) == (459, 612)


def test_a_collage_of_the_size_in_the_manual_keeps_its_even_margin(tmp_path):
    assert "| 1181 x 1748 |" in (program.ROOT / "docs" / "events.md").read_text()
    collage = Image.new("RGB", (1748, 1181), "white")
    collage.paste(BLUE, (35, 35, 1713, 1146))
    sheet = framed(tmp_path, encoded(collage, "JPEG", quality=95)).crop(POSTCARD_PAPER)
    assert box_of(where(sheet, BLUE, 90)) == (35, 35, 1146, 1713)
