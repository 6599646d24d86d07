"""Each kind of photo, through `render` and `preview`, against ImageMagick."""
import struct
import subprocess
import zlib
from pathlib import Path

import pytest
from PIL import Image

from bench import samples
from harness.documents import encoded
from harness.heic import hdr_heic, iphone_heic
from harness.program import sample
from harness.sheets import (CARD_SIZE, assert_alike, differences, filled_card, magick, magick_image,
                            printed, refusal)

SCENE = samples.scene((400, 300))
CMYK_PROFILE = Path("/usr/share/color/icc/ghostscript/default_cmyk.icc")


@pytest.fixture
def check(tmp_path):
    """check(file, *arguments) compares the sheet with ImageMagick's, given those arguments."""
    def compare(document, *arguments):
        (sheet,) = printed(tmp_path, document)
        assert_alike(sheet, filled_card(tmp_path / "document", *arguments))
    return compare


@pytest.fixture
def to_srgb(tmp_path):
    (tmp_path / "srgb.icc").write_bytes(samples.icc_profile(samples.SRGB))
    return "-black-point-compensation", "-profile", tmp_path / "srgb.icc"


@pytest.fixture
def scene_file(tmp_path):
    SCENE.save(tmp_path / "scene.ppm")
    return tmp_path / "scene.ppm"


def turned(orientation):
    exif = Image.Exif()
    exif[0x0112] = orientation
    return exif


@pytest.mark.parametrize("orientation", range(1, 9))
def test_each_exif_orientation_prints_upright(check, orientation):
    check(encoded(SCENE, "JPEG", exif=turned(orientation)))


def test_the_orientation_samples_all_print_alike(tmp_path):
    reference = filled_card(sample("orientation/Landscape_1.jpg"))
    for number in range(1, 9):
        (sheet,) = printed(tmp_path, sample(f"orientation/Landscape_{number}.jpg"))
        # Each has its own number in the middle, and its own JPEG noise.
        sheet.paste(reference.crop((250, 440, 410, 600)), (250, 440))
        assert_alike(sheet.reduce(2), reference.reduce(2))


@pytest.mark.parametrize("arguments", [
    "-interlace JPEG", "-colorspace Gray", "-colorspace CMYK", "-sampling-factor 4x1",
    "-units PixelsPerInch -density 300x7", "-units PixelsPerInch -density 1200",
    "-sample 2803x2101!"])
def test_each_kind_of_jpeg_prints(check, scene_file, arguments):
    check(magick(scene_file, *arguments.split(), output="jpeg"), "-colorspace", "sRGB")


def test_a_cmyk_jpeg_that_is_not_ycck_prints(check):
    check(encoded(SCENE.convert("CMYK"), "JPEG"), "-colorspace", "sRGB")


def test_a_jpeg_with_no_app_marker_and_a_video_appended_prints(check):
    jpeg = encoded(SCENE, "JPEG")
    check(jpeg[:2] + jpeg[jpeg.index(b"\xff\xdb"):] + b"\0\0\0\x18ftypmp42" + jpeg)


@pytest.mark.parametrize("format, profile", [
    ("JPEG", samples.icc_profile(samples.DISPLAY_P3)),
    ("PNG", samples.icc_profile(samples.ADOBE_RGB, 2.2))], ids=["Display P3", "Adobe RGB"])
def test_an_embedded_profile_is_honoured(check, to_srgb, format, profile):
    document = encoded(SCENE, format, icc_profile=profile)
    check(document, *to_srgb)
    with pytest.raises(AssertionError):
        check(document)


@pytest.mark.skipif(not CMYK_PROFILE.exists(), reason="Ghostscript's CMYK profile is missing")
def test_a_cmyk_profile_is_honoured(tmp_path, to_srgb):
    jpeg = encoded(SCENE.convert("CMYK"), "JPEG", icc_profile=CMYK_PROFILE.read_bytes())
    (sheet,) = printed(tmp_path, jpeg)
    # Only the mean: Little CMS's table for 8-bit CMYK rounds off the edge of the gamut.
    assert differences(sheet, filled_card(tmp_path / "document", *to_srgb)).mean() <= 1.5


def test_a_png_is_turned_by_its_exif_and_transparent_on_white(tmp_path):
    picture = SCENE.convert("RGBA")
    picture.putalpha(Image.linear_gradient("L").resize(picture.size))
    (sheet,) = printed(tmp_path, encoded(picture, "PNG", exif=turned(3)))
    assert_alike(sheet, filled_card(tmp_path / "document", "-background", "white", "-flatten",
                                    "-orient", "BottomRight"))


def test_every_png_of_the_suite_is_within_two_levels(tmp_path):
    files = sorted(sample("pngsuite").glob("*.png"))
    assert len(files) > 50
    for path in files:
        # ImageMagick reads gAMA but applies only 1.0, so it is told what to do.
        with Image.open(path) as png:
            gamma = png.info.get("gamma", 1 / 2.2) * 2.2
        reference = magick_image(path, "-set", "colorspace", "sRGB", "-auto-orient", "-channel",
                                 "RGB", "-gamma", gamma, "+channel", "-background", "white",
                                 "-flatten")
        (sheet,) = printed(tmp_path, path, print_scaling="none", orientation_requested="portrait")
        left, top = ((outer - inner) // 2 for outer, inner in zip(CARD_SIZE, reference.size))
        drawn = sheet.crop((left, top, left + reference.width, top + reference.height))
        assert differences(drawn, reference).max() <= 2, path.name


def test_a_heic_laid_out_as_an_iphones_prints_upright_in_its_colours(tmp_path, to_srgb):
    upright, profile = samples.scene((400, 600)), samples.icc_profile(samples.DISPLAY_P3)
    upright.save(tmp_path / "original.png", icc_profile=profile)
    heic = iphone_heic(tmp_path, upright, profile)
    (sheet,) = printed(tmp_path, heic)
    # This reference has not been through the codec.
    assert differences(sheet, filled_card(tmp_path / "original.png", *to_srgb)).mean() <= 3

    (tmp_path / "job").unlink()
    assert "truncated" in refusal(tmp_path, heic[:-100])
    assert "damaged" in refusal(tmp_path, heic.replace(b"hvcC", b"none"))


@pytest.mark.parametrize("axis, flip", [(0, "-flip"), (1, "-flop")])
def test_a_mirrored_heic_prints_as_it_is_shown(tmp_path, axis, flip):
    samples.scene((100, 150)).save(tmp_path / "original.png")
    heic = iphone_heic(tmp_path, samples.scene((100, 150)), samples.icc_profile(samples.SRGB),
                       side=80, mirror=axis)
    (sheet,) = printed(tmp_path, heic)
    assert differences(sheet, filled_card(tmp_path / "original.png", flip)).mean() <= 6


@pytest.mark.parametrize("transfer", ["pq", "hlg"])
def test_an_hdr_heic_prints_as_the_picture_that_it_was_made_from(tmp_path, transfer):
    picture = samples.scene((256, 256))
    picture.paste("white", (96, 96, 160, 160))
    picture.save(tmp_path / "original.png")
    (sheet,) = printed(tmp_path, hdr_heic(tmp_path, picture, transfer))
    assert differences(sheet, filled_card(tmp_path / "original.png")).mean() <= 3
    assert min(sheet.getpixel((330, 520))) >= 250


@pytest.mark.parametrize("mode", ["RGB", "RGBA", "L"])
def test_an_avif_prints(tmp_path, mode):
    picture = SCENE.convert(mode)
    if mode == "RGBA":
        picture.putalpha(Image.linear_gradient("L").resize(picture.size))
    picture.save(tmp_path / "original.png")
    subprocess.run(["heif-enc", "--avif", "-q", "90", "-p", "speed=9", "-o", "photo.avif",
                    "original.png"], cwd=tmp_path, check=True, capture_output=True)
    (sheet,) = printed(tmp_path, tmp_path / "photo.avif")
    reference = filled_card(tmp_path / "original.png", "-background", "white", "-flatten")
    assert differences(sheet, reference).mean() <= 3


def test_a_webp_is_turned_in_its_colours_and_transparent_on_white(tmp_path, to_srgb):
    picture = SCENE.convert("RGBA")
    picture.putalpha(Image.linear_gradient("L").resize(picture.size))
    profile = samples.icc_profile(samples.DISPLAY_P3)
    picture.save(tmp_path / "original.png", icc_profile=profile)
    webp = encoded(picture, "WEBP", lossless=True, exif=turned(3), icc_profile=profile)
    (sheet,) = printed(tmp_path, webp)
    assert_alike(sheet, filled_card(tmp_path / "original.png", "-background", "white", "-flatten",
                                    *to_srgb, "-rotate", "180"))
    (tmp_path / "job").unlink()
    assert "truncated" in refusal(tmp_path, webp[:len(webp) // 2])


def test_a_large_webp_and_the_first_frame_of_an_animation_print(tmp_path, scene_file):
    for webp in (encoded(samples.scene((2800, 2100)), "WEBP", quality=95, method=0),
                 encoded(SCENE, "WEBP", quality=95, save_all=True,
                         append_images=[SCENE.rotate(180)])):
        (sheet,) = printed(tmp_path, webp)
        assert differences(sheet, filled_card(scene_file)).mean() <= 3


def test_a_200_megapixel_picture_prints_and_a_larger_one_is_refused(tmp_path):
    def black_png(width, height, rows):
        chunks = [b"IHDR" + struct.pack(">IIB4x", width, height, 1),
                  b"IDAT" + zlib.compress(bytes((1 + width // 8) * rows), 1), b"IEND"]
        return b"\x89PNG\r\n\x1a\n" + b"".join(
            struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
            for chunk in chunks)

    assert "256 megapixels" in refusal(tmp_path, black_png(20000, 13000, 1))
    (sheet,) = printed(tmp_path, black_png(16320, 12288, 12288))
    assert sheet.getbbox() is None
