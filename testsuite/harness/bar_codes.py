"""A number as a row of bars, which reads back from any family's sheet, in graphics or in text."""
import numpy
from PIL import Image

BITS = 14


def _cells(number):
    return [1, *(number >> bit & 1 for bit in range(BITS)), 1]


def picture(number):
    """Portrait, with white all round the bars."""
    pixels = numpy.full((36, 24), 255, numpy.uint8)
    pixels[17:19, 4:20] = [255 * (1 - cell) for cell in _cells(number)]
    return Image.fromarray(pixels).resize((96, 144), Image.NEAREST)


def text(number):
    return "".join("██" if cell else "  " for cell in _cells(number)) + "\r\n"


def read(sheet):
    """None for a blank sheet."""
    with Image.open(sheet) as image:
        ink = (numpy.asarray(image.convert("L").reduce(4)) < 170).sum(axis=0)
    dark = ink > ink.max() / 2
    columns = numpy.flatnonzero(dark)
    if not columns.size:
        return None
    width = (columns[-1] + 1 - columns[0]) / (BITS + 2)
    middles = (columns[0] + width * (numpy.arange(BITS) + 1.5)).astype(int)
    return sum(int(dark[middle - 1:middle + 2].any()) << bit for bit, middle in enumerate(middles))
