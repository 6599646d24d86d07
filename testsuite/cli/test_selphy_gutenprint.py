"""Our SELPHY jobs against those of the installed Gutenprint, which owners have proven."""
import functools
import random
import struct

import pytest
from PIL import Image

from harness.gutenprint import Gutenprint
from harness.program import preview, render

LATER = "cp820 cp910 cp1000 cp1200 cp1300".split()
MODELS = """es1 es2 es20 es3 es30 es40 cp10 cp100 cp200 cp220 cp300 cp330 cp400 cp500 cp510 cp520
    cp530 cp600 cp710 cp720 cp730 cp740 cp750 cp760 cp770 cp780 cp790 cp800 cp810
    cp900""".split() + LATER
MEDIA = {"Postcard": "jpn_hagaki_100x148mm", "w253h337": "om_dsc-photo_89x119mm",
         "w155h244": "om_card_54x86mm", "w283h566": "om_wide-photo_100x200mm"}


def cups_raster(picture, size_name, points):
    """One uncompressed page of 8-bit RGB, little-endian."""
    width, height = picture.size
    whole_points = [int(side) for side in points]
    header = bytearray(1796)
    for offset, layout, values in [
        (276, "2I", (300, 300)),                     # HWResolution
        (292, "2I", whole_points),                   # The far corner of ImagingBoundingBox
        (340, "I", (1,)),                            # NumCopies
        (352, "2I", whole_points),                   # PageSize
        (372, "2I", (width, height)),
        (384, "5I", (8, 24, 3 * width, 0, 1)),       # Depths, row length, chunky, RGB
        (420, "I3f", (3, 1.0, *points)),             # Colours, scaling, cupsPageSize
        (444, "2f", points),                         # The far corner of cupsImagingBBox
        (1732, "64s", (size_name.encode(),)),
    ]:
        struct.pack_into("<" + layout, header, offset, *values)
    return b"3SaR" + header + picture.tobytes()


@pytest.fixture(scope="module")
def noise(tmp_path_factory):
    """noise(size_name, points) gives one random picture as a PNG file and as a CUPS raster file."""
    directory = tmp_path_factory.mktemp("noise")

    @functools.cache
    def files(size_name, points):
        width, height = (round(side * 300 / 72) for side in points)
        pixels = random.Random(width).randbytes(3 * width * height)
        picture = Image.frombytes("RGB", (width, height), pixels)
        png = directory / f"{width}x{height}.png"
        picture.save(png, compress_level=0)
        png.with_suffix(".ras").write_bytes(cups_raster(picture, size_name, points))
        return png, png.with_suffix(".ras")
    yield files
    for file in directory.iterdir():
        file.unlink()


def without_last_rows(job, columns=1152, rows=1472):
    """Gutenprint leaves the last row of each plane of a later model's L print blank."""
    starts = range(32, len(job), columns * rows)
    return job[:32] + b"".join(job[start:start + columns * (rows - 1)] for start in starts)


@pytest.mark.parametrize("model", MODELS)
def test_every_medium_matches_gutenprint_byte_for_byte(model, noise, tmp_path):
    driver, job = f"canon_selphy-{model}", tmp_path / "job"
    gutenprint = Gutenprint(f"canon-{model}", tmp_path)
    sizes = gutenprint.sizes()
    assert sizes

    for name, *points in sizes:
        png, raster = noise(name, tuple(map(float, points)))
        theirs = gutenprint.job(raster.read_bytes(), name, "StpBorderless=True")
        render(driver, png, job, media=MEDIA[name])
        ours = job.read_bytes()
        job.unlink()
        assert len(ours) == len(theirs), name
        if model in LATER and name == "w253h337":
            ours, theirs = without_last_rows(ours), without_last_rows(theirs)
        same = ours == theirs  # Kept from pytest, which would list megabytes of differences.
        assert same, name


def test_the_cp1500_which_gutenprint_lacks_gets_the_job_of_a_cp1300(noise, tmp_path):
    png, _ = noise("w155h244", (160.32, 261.12))
    for model in ("cp1300", "cp1500"):
        render(f"canon_selphy-{model}", png, tmp_path / model, media=MEDIA["w155h244"])
    same = (tmp_path / "cp1300").read_bytes() == (tmp_path / "cp1500").read_bytes()
    assert same


def test_preview_of_a_rendered_card_is_the_picture_again(noise, tmp_path):
    png, _ = noise("w155h244", (161.28, 249.6))
    render("canon_selphy-es3", png, tmp_path / "job", media=MEDIA["w155h244"])
    preview("canon_selphy-es3", tmp_path / "job", tmp_path / "sheet.png")
    with Image.open(png) as picture, Image.open(tmp_path / "sheet.png") as sheet:
        same = sheet.size == picture.size and sheet.tobytes() == picture.tobytes()
    assert same
