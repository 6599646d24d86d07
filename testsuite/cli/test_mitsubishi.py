"""The CP-D80DW's job files, against the published sizes and the installed Gutenprint."""
import struct

import numpy as np
import pytest
from PIL import Image

from harness import documents
from harness.gutenprint import Gutenprint, raster_of
from harness.program import preview, render

D80 = "mitsubishi_cp-d80dw"
SPEEDS = {"draft": "Fine", "normal": "SuperFine", "high": "UltraFine"}
FINISHES = {"photographic-glossy": "Glossy", "photographic-matte": "Matte"}

# Our options, Gutenprint's size, the upright raster, the gloss job's length and the matte plane's.
PRINTS = {
    "4x6": ({}, "w288h432", (1228, 1864), 13_735_424, 4_622_848),
    "two 2x6": ({"finishings": "trim"}, "w288h432-div2", (1228, 1864), 13_735_424, 4_622_848),
    "5x5": ({"media": "oe_square-photo_5x5in"}, "w360h360", (1524, 1568), 14_339_072, 4_816_896),
    "5x7": ({"media": "na_5x7_5x7in"}, "w360h504", (1568, 2128), 20_020_736, 6_711_296),
    "6x6": ({"media": "oe_square-photo_6x6in"}, "w432h432", (1864, 1820), 20_355_584, 6_830_080),
    "6x8": ({"media": "na_index-4x6-ext_6x8in"}, "w432h576", (1864, 2422), 27_089_408, 9_074_176),
    "two 4x6": ({"copies": 2}, "w432h576-div2", (1864, 2494), 30_533_120, 10_222_592),
}


@pytest.fixture
def job(tmp_path):
    yield tmp_path / "job"
    (tmp_path / "job").unlink(missing_ok=True)


@pytest.fixture(scope="module")
def gutenprint(tmp_path_factory):
    """gutenprint(raster, size_name, options) gives its job file, less the wake-up block."""
    d80 = Gutenprint("mitsubishi-d80dw", tmp_path_factory.mktemp("gutenprint"))
    return lambda *arguments: d80.job(*arguments)[512:]


def marked(size):
    """White with a corner of each dye, so that any turn, flip or swap of planes shows."""
    page = Image.new("RGB", size, "white")
    page.paste("yellow", (0, 0, 301, 203))
    page.paste("magenta", (size[0] - 107, 0, size[0], 409))
    page.paste("cyan", (0, size[1] - 55, 513, size[1]))
    return page


def masked(header):
    """Without the bytes that Gutenprint fills in or clears only as it sends."""
    return bytes(0 if at in (4, 5, 6, 32, 61, 62, 63, 64) else header[at] for at in range(512))


@pytest.mark.parametrize("name", PRINTS)
def test_headers_and_lengths_are_right_at_every_speed_and_finish(name, gutenprint, tmp_path, job):
    options, size_name, size, gloss_length, matte_length = PRINTS[name]
    raster = raster_of(Image.new("RGB", size, "white"))
    (tmp_path / "photo.jpg").write_bytes(documents.photo())
    for quality, speed in SPEEDS.items():
        for media_type, finish in FINISHES.items():
            render(D80, tmp_path / "photo.jpg", job, print_quality=quality, media_type=media_type,
                   **options)
            theirs = gutenprint(raster, size_name, f"StpPrintSpeed={speed} StpLaminate={finish}")
            with job.open("rb") as ours:
                assert masked(ours.read(512)) == masked(theirs), (speed, finish)
            assert job.stat().st_size == gloss_length + (matte_length if finish == "Matte" else 0)


@pytest.mark.parametrize("name", [name for name in PRINTS if name != "two 4x6"])
def test_every_dot_lies_where_gutenprint_puts_it(name, gutenprint, tmp_path, job):
    options, size_name, size, _, _ = PRINTS[name]
    marked(size).save(tmp_path / "page.png", compress_level=1)
    # At this speed no edge is cut early by so much that it moves.
    render(D80, tmp_path / "page.png", job, print_quality="high", **options)
    ours, theirs = job.read_bytes(), gutenprint(raster_of(marked(size)), size_name)

    columns, rows = struct.unpack_from(">HH", ours, 16)
    levels = np.frombuffer(theirs, np.uint8, rows * columns * 3, 512).reshape(rows, columns, 3)
    for plane in range(3):
        energies = np.frombuffer(ours, ">u2", rows * columns, 512 + plane * (len(ours) - 512) // 3)
        # Gutenprint sends the rows of its file from last to first.
        inked = levels[::-1, :, plane] < 128
        assert inked.any() and np.array_equal(energies.reshape(rows, columns) > 10_000, inked)


def test_a_pair_is_previewed_as_its_two_pages_in_order(tmp_path, job):
    numbers = [0x48C, 0xC84]
    (tmp_path / "two.pdf").write_bytes(documents.pdf([documents.numbered(n) for n in numbers]))
    render(D80, tmp_path / "two.pdf", job)
    preview(D80, job, tmp_path / "sheet.png")
    assert job.stat().st_size == 30_533_120
    sheets = [tmp_path / "sheet.png", tmp_path / "sheet-2.png"]
    assert [documents.number_on(sheet) for sheet in sheets] == numbers


def test_a_bad_vendor_file_is_refused_in_one_line_with_no_output(tmp_path, job):
    (tmp_path / "mitsubishi").mkdir()
    (tmp_path / "mitsubishi" / "CPD80L01.lut").write_bytes(b"short")
    (tmp_path / "photo.jpg").write_bytes(documents.photo())
    result = render(D80, tmp_path / "photo.jpg", job, check=False, state_directory=tmp_path)
    assert result.returncode != 0 and not job.exists()
    (line,) = result.stderr.splitlines()
    assert "CPD80L01.lut: it has 5 bytes, not 14739" in line
