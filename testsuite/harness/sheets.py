"""Sheets made by `render` and `preview`, and ImageMagick's idea of them."""
import io
import subprocess

import numpy as np
from PIL import Image

from harness import program

# The smallest raster. It overhangs its card by just the default overscan, so a photo fills it.
CARD = "canon_selphy-cp10"
CARD_SIZE = (662, 1040)
POSTCARD = "canon_selphy-cp760"
POSTCARD_PAPER = (25, 30, 1206, 1778)


def printed(folder, document, driver=CARD, **options):
    """The sheets of a document, which is a path or bytes, as RGB images."""
    if isinstance(document, bytes):
        (folder / "document").write_bytes(document)
        document = folder / "document"
    program.render(driver, document, folder / "job", **options)
    program.preview(driver, folder / "job", folder / "sheet.png")
    sheets = []
    for path in sorted(folder.glob("sheet*.png"), key=lambda path: (len(path.name), path.name)):
        with Image.open(path) as sheet:
            sheets.append(sheet.convert("RGB"))
        path.unlink()
    return sheets


def refusal(folder, document):
    """The one line with which `render` refuses a document."""
    (folder / "document").write_bytes(document)
    result = program.render(CARD, folder / "document", folder / "job", check=False)
    assert result.returncode == 1 and not (folder / "job").exists()
    (line,) = result.stderr.splitlines()
    return line


def magick(*arguments, output="ppm"):
    return subprocess.check_output(["convert", *map(str, arguments), f"{output}:-"])


def magick_image(*arguments):
    return Image.open(io.BytesIO(magick(*arguments, "-depth", "8"))).convert("RGB")


def filled_card(*source):
    """ImageMagick's arguments for a picture, carried on to a card that it fills."""
    size = "{}x{}".format(*CARD_SIZE)
    return magick_image(*source, "-auto-orient", "-rotate", "-90>", "+repage", "-filter", "Lanczos",
                        "-resize", size + "^", "-gravity", "center", "-extent", size)


def differences(first, second):
    assert first.size == second.size
    return np.abs(np.asarray(first, np.int16) - np.asarray(second, np.int16))


def assert_alike(sheet, reference):
    """Within 1.5 levels on average. Two filters may differ at an edge, but not over an area."""
    assert differences(sheet, reference).mean() <= 1.5
    assert differences(sheet.reduce(8), reference.reduce(8)).max() <= 8
