"""A photo of the size that phones take, whose width is no whole number of SIMD blocks."""
import numpy as np
import pytest
from PIL import Image

from harness.documents import encoded

# Top left, top right, bottom left, bottom right.
LEVELS = [20, 90, 160, 230]


@pytest.fixture(scope="module")
def camera_photo():
    quarters = Image.frombytes("L", (2, 2), bytes(LEVELS)).convert("RGB")
    return encoded(quarters.resize((3024, 4032), Image.Resampling.NEAREST), "JPEG")


@pytest.mark.parametrize("driver", ["canon_selphy-cp760", "mitsubishi_cp-d80dw",
                                    "compuprint_3046-escpk"])
def test_a_12_megapixel_jpeg_comes_out_of_each_family(server, camera_photo, driver):
    printer = server.add(driver)
    printer.print(camera_photo, "image/jpeg")
    assert printer.violations() == []
    (sheet,) = printer.sheets()
    with Image.open(sheet) as image:
        patches = np.asarray(image.convert("L").resize((8, 8), Image.Resampling.BOX), int)
    clockwise = [patches[2, 2], patches[2, 5], patches[5, 5], patches[5, 2]]
    # A printer may turn it, and has its own tones.
    darkest = clockwise.index(min(clockwise))
    top_left, top_right, bottom_right, bottom_left = clockwise[darkest:] + clockwise[:darkest]
    assert min(np.diff([top_left, top_right, bottom_left, bottom_right])) > 15
