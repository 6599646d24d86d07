"""The headers of the CP-D80DW's sisters, against the installed Gutenprint's.

Every speed and finish is compared for 4x6, and they take turns for the other sizes. With
RIBBON_THOROUGH=1 each size gets them all, which takes a minute.
"""
import itertools
import os
import re

import pytest
from PIL import Image

from harness.gutenprint import Gutenprint, first_output, raster_of
from harness.program import PROGRAM, flags

SIZES = {
    "B7": {"media": "oe_photo-l_3.5x5in"},
    "w288h432": {},
    "w288h432-div2": {"media": "oe_photo-strip_2x6in"},
    "w360h360": {"media": "oe_square-photo_5x5in"},
    "w360h504": {"media": "na_5x7_5x7in"},
    "w360h504-div2": {"media": "oe_photo-l_3.5x5in", "copies": 2},
    "w432h432": {"media": "oe_square-photo_6x6in"},
    "w432h576": {"media": "na_index-4x6-ext_6x8in"},
    "w432h576-div2": {"copies": 2},
    "w432h612": {"media": "oe_photo_6x8.5in"},
    "w432h648": {"media": "na_6x9_6x9in"},
}
THREE_SPEEDS = {"draft": "Fine", "normal": "SuperFine", "high": "UltraFine"}
TWO_SPEEDS = {"normal": "Fine", "high": "UltraFine"}
SISTERS = {
    "mitsubishi_cp-d70dw": ("mitsubishi-d70dw", THREE_SPEEDS),
    "mitsubishi_cp-d707dw": ("mitsubishi-d707dw", THREE_SPEEDS),
    "mitsubishi_cp-k60dw-s": ("mitsubishi-k60dw", TWO_SPEEDS),
    "kodak_305": ("kodak-305", TWO_SPEEDS),
    "fujifilm_ask-300": ("fujifilm-ask-300", TWO_SPEEDS),
}
FINISHES = {"photographic-glossy": "Glossy", "photographic-matte": "Matte"}


def as_sent(header, model, size_name, matte):
    """A header from Gutenprint's job file, changed as its backend changes it for the wire."""
    header = bytearray(header)
    d70 = model.startswith("mitsubishi-d70")
    header[5] = header[32] = 1
    if header[24] == 4 and (model == "fujifilm-ask-300" or (d70 and matte)):
        header[24] = 3
    header[6] = not d70 and (matte or header[24] == 0)
    if size_name == "w288h432" and model in ("mitsubishi-k60dw", "kodak-305"):
        header[48] = 1
    header[61:65] = bytes(4)
    return bytes(header)


@pytest.mark.parametrize("driver", SISTERS)
def test_headers_match_for_each_size_speed_and_finish(driver, tmp_path):
    model, speeds = SISTERS[driver]
    gutenprint = Gutenprint(model, tmp_path)
    Image.new("RGB", (40, 60), "white").save(tmp_path / "page.png")
    dimensions = re.findall(r'^\*PaperDimension ([\w-]+)/.*"([\d.]+) ([\d.]+)"',
                            gutenprint.ppd.read_text(), re.M)
    assert len(dimensions) >= 8
    modes = list(itertools.product(speeds.items(), FINISHES.items()))
    for turn, (size_name, *points) in enumerate(dimensions):
        size = [round(float(length) * 300 / 72) for length in points]
        (tmp_path / "raster").write_bytes(raster_of(Image.new("RGB", size, "white")))
        every_mode = size_name == "w288h432" or os.environ.get("RIBBON_THOROUGH")
        chosen = modes if every_mode else [modes[turn % len(modes)]]
        for (quality, speed), (media_type, finish) in chosen:
            options = {"print_quality": quality, "media_type": media_type, **SIZES[size_name]}
            ours = first_output(512, args=[PROGRAM, "render", "--driver", driver,
                                           *flags(options), tmp_path / "page.png",
                                           "--output", "-"])
            theirs = gutenprint.job_start(tmp_path / "raster", size_name,
                                          f"StpPrintSpeed={speed} StpLaminate={finish}", 1024)
            expected = as_sent(theirs[512:], model, size_name, finish == "Matte")
            assert ours.hex(" ") == expected.hex(" "), (size_name, speed, finish)
