"""Strips, several pages on a sheet, and the crop, through `render` and `preview`."""
import pytest

from bench import samples
from harness import documents
from harness.documents import colour_of, encoded, numbered
from harness.sheets import POSTCARD, POSTCARD_PAPER, differences, printed

STRIP = samples.scene((600, 1800))


def test_a_strip_prints_twice_and_whole_on_a_postcard(tmp_path):
    (sheet,) = printed(tmp_path, encoded(STRIP, "PNG", compress_level=1), POSTCARD)
    left, top, _, bottom = POSTCARD_PAPER
    for x in (left + 3, left + 593):
        assert differences(sheet.crop((x, top, x + 583, bottom)),
                           STRIP.resize((583, bottom - top))).mean() < 1


def test_number_up_lays_out_the_chosen_pages_in_reading_order(tmp_path):
    pdf = documents.pdf([numbered(number) for number in range(7)])
    sheets = printed(tmp_path, pdf, number_up=4, page_ranges="7,2-5,3", print_scaling="fill")
    seen = [sheet.getpixel((x, y)) for sheet in sheets for y in (260, 780) for x in (165, 495)]
    wanted = [colour_of(number) for number in (1, 2, 3, 4, 6)] + [(255, 255, 255)] * 3
    assert seen == [pytest.approx(colour, abs=4) for colour in wanted]


def test_zoom_and_crop_choose_a_corner_of_a_photo_that_is_turned(tmp_path):
    photo = numbered(1, (300, 200))
    photo.paste(colour_of(900), (150, 0, 300, 100))
    (sheet,) = printed(tmp_path, encoded(photo, "PNG"), zoom=250, crop_x=100, crop_y=-100)
    assert [colour for _, colour in sheet.getcolors()] == [colour_of(900)]
