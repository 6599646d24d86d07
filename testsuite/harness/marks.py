"""Pages with a mark that shows how they came to lie on each family's paper."""
import pytest
from PIL import Image, ImageDraw, ImageOps

from harness import documents

# A driver, its usual paper in inches, CUPS's name for that, and the dots an inch of its sheets.
SELPHY = ("canon_selphy-cp760", (100 / 25.4, 148 / 25.4), "Postcard.Borderless", 300)
D80 = ("mitsubishi_cp-d80dw", (4, 6), "4x6.Borderless", 300)
COMPUPRINT = ("compuprint_3046-escpk", (8.5, 11), "Letter", 360)
each_family = pytest.mark.parametrize("family", [SELPHY, D80, COMPUPRINT], ids=lambda f: f[0])

TINT = (255, 220, 160)
MARK = (0.1, 0.1, 0.4, 0.2)  # Left, top, right and bottom, as parts of the page.
TURNED_LEFT, TURNED_RIGHT = (0.1, 0.6, 0.2, 0.9), (0.8, 0.1, 0.9, 0.4)


def marked(family, dpi, landscape=False):
    """A page of the paper's size whose black mark shows how it lies. Photo paper gets a tint."""
    size = [round(dpi * side) for side in family[1]][::-1 if landscape else 1]
    page = Image.new("RGB", size, "white" if family is COMPUPRINT else TINT)
    left, top, right, bottom = (part * side for part, side in zip(MARK, size * 2))
    ImageDraw.Draw(page).rectangle((left, top, right - 1, bottom - 1), "black")
    return page


def exact_pdf(family, landscape=False):
    return documents.pdf([marked(family, 127, landscape)], dpi=127)


def mark_on(sheet, family):
    """Where the black is, as parts of the paper, which lies in the middle of the sheet."""
    with Image.open(sheet) as image:
        box = ImageOps.invert(image.convert("L")).point(lambda ink: ink > 150).getbbox()
        paper = [side * family[3] for side in family[1]]
        return tuple((at - (whole - side) / 2) / side
                     for at, whole, side in zip(box, image.size * 2, paper * 2))


def is_borderless(sheet):
    with Image.open(sheet) as image:
        corners = [(x, y) for x in (0, image.width - 1) for y in (0, image.height - 1)]
        return all(image.getpixel(corner)[2] < 220 for corner in corners)


def near(box, tolerance=0.012):
    return pytest.approx(box, abs=tolerance)
