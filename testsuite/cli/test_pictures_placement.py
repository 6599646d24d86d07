"""Where photos and pages land on the sheet, through `render` and `preview`."""
import subprocess

import pytest
from PIL import Image, ImageChops, ImageOps

from bench import samples
from harness.documents import apple_raster, colour_of, encoded, numbered, pdf, pwg_raster
from harness.sheets import (CARD_SIZE, POSTCARD, POSTCARD_PAPER, assert_alike, differences,
                            magick_image, printed, refusal)

CARD_PAPER = (12, 12, 650, 1028)
RED = (255, 0, 0)


def inked_box(sheet):
    return ImageChops.invert(sheet).getbbox()


@pytest.mark.parametrize("options, arguments", [
    ({"orientation_requested": "portrait"}, "-resize 662x1040^"),
    ({"orientation_requested": "landscape"}, "-rotate -90 -resize 662x1040^"),
    ({"orientation_requested": "reverse-landscape"}, "-rotate 90 -resize 662x1040^"),
    ({"orientation_requested": "reverse-portrait"}, "-rotate 180 -resize 662x1040^"),
    ({"print_scaling": "fill", "print_color_mode": "monochrome"},
     "-rotate -90 -resize 662x1040^ -grayscale Rec601Luma"),
    ({"print_scaling": "fit", "overscan": 0}, "-rotate -90 -resize 638x1016"),
    ({"print_scaling": "auto-fit"}, "-rotate -90"),
    ({"print_scaling": "none", "orientation_requested": "portrait"}, ""),
], ids=str)
def test_each_scaling_and_orientation_matches_imagemagick(tmp_path, options, arguments):
    (sheet,) = printed(tmp_path, encoded(samples.scene((420, 290)), "PNG"), **options)
    assert_alike(sheet, magick_image(tmp_path / "document", *arguments.split(), "-gravity",
                                     "center", "-extent", "{}x{}".format(*CARD_SIZE)))


def test_a_bordered_photo_fills_the_safe_window_and_the_offsets_move_it(tmp_path):
    photo = encoded(numbered(0), "PNG")
    (centred,) = printed(tmp_path, photo, borderless="false")
    (moved,) = printed(tmp_path, photo, borderless="false", offset_x=10, offset_y=-20)
    assert inked_box(centred) == (25, 121, 637, 919)
    assert inked_box(moved) == (25 + 12, 121 - 24, 637 + 12, 919 - 24)


@pytest.mark.parametrize("make", [
    lambda page: pwg_raster([page], (300, 300)), lambda page: apple_raster([page], 300),
    lambda page: encoded(page, "PNG")], ids=["PWG", "Apple", "PNG"])
def test_a_page_of_the_papers_size_arrives_untouched_and_bleeds(tmp_path, make):
    page = ImageOps.expand(samples.scene((636, 1014)), 1, RED)
    (sheet,) = printed(tmp_path, make(page))
    assert differences(sheet, ImageOps.expand(page, 12, RED)).max() == 0


def test_a_raster_is_scaled_by_the_resolution_of_each_axis(tmp_path):
    (sheet,) = printed(tmp_path, pwg_raster([samples.scene((319, 254))], (150, 75)))
    assert_alike(sheet.crop(CARD_PAPER), samples.scene((638, 1016)))


def test_a_pdf_page_of_the_papers_size_covers_the_paper_and_bleeds(tmp_path):
    page = samples.scene((1181, 1748)).point(lambda level: level * 0.8)
    (sheet,) = printed(tmp_path, pdf([page], 300), POSTCARD)
    assert_alike(sheet.crop(POSTCARD_PAPER), page)
    assert sheet.convert("L").getextrema()[1] < 220


def test_pdf_pages_of_mixed_sizes_are_turned_fitted_and_chosen_by_range(tmp_path):
    letter, a4_landscape = (85, 110), (117, 83)
    pages = [numbered(1, letter), numbered(2, letter), numbered(0x300, a4_landscape)]
    sheets = printed(tmp_path, pdf(pages, 10), page_ranges="1,3")
    assert [inked_box(sheet) for sheet in sheets] == [(24, 122, 638, 917), (24, 87, 638, 953)]
    for sheet, number in zip(sheets, (1, 0x300)):
        assert sheet.getpixel((331, 520)) == pytest.approx(colour_of(number), abs=3)


@pytest.mark.parametrize("protection, cause", [
    ("-sUserPassword=user", "without a password"), ("-dPermissions=-3904", "forbids printing")])
def test_an_encrypted_pdf_is_refused_with_the_cause(tmp_path, protection, cause):
    subprocess.run(["gs", "-q", "-sDEVICE=pdfwrite", "-sOwnerPassword=owner", protection,
                    "-dEncryptionR=3", "-dKeyLength=128", "-o", tmp_path / "locked.pdf", "-c",
                    "showpage"], check=True)
    assert cause in refusal(tmp_path, (tmp_path / "locked.pdf").read_bytes())


@pytest.mark.parametrize("make", [pdf, pwg_raster, apple_raster])
def test_a_document_cut_in_its_last_page_prints_none(tmp_path, make):
    assert "truncated" in refusal(tmp_path, make([Image.new("RGB", (60, 90), RED)] * 3)[:-30])
