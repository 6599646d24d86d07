"""Frames to print with, and measures of what came out."""
import numpy as np
from PIL import Image, ImageDraw

from harness.documents import encoded

GREEN, BLUE = (0, 140, 60), (20, 40, 200)


def frame(size, window, colour=GREEN):
    """A PNG file of one colour. The window is (left, top, right, bottom), like a crop's box."""
    image = Image.new("RGBA", size, colour)
    image.paste((0, 0, 0, 0), window)
    return encoded(image, "PNG", compress_level=1)


def cornered(size):
    """A gray photo with a red square in its top left corner and a yellow one opposite."""
    photo = Image.new("RGB", size, (128, 128, 128))
    side = min(size) // 8
    draw = ImageDraw.Draw(photo)
    draw.rectangle((0, 0, side, side), (255, 0, 0))
    draw.rectangle((size[0] - side, size[1] - side, *size), (255, 255, 0))
    return photo


def where(image, colour, tolerance=24):
    """A mask of the pixels that have about this colour."""
    return (np.abs(np.asarray(image.convert("RGB"), np.int16) - colour) <= tolerance).all(axis=2)


def box_of(mask):
    """Around all that is set, as (left, top, right, bottom)."""
    return Image.fromarray(mask).getbbox()


def runs(line):
    """The start and the length of each stretch that is set."""
    edges = np.flatnonzero(np.diff(line.astype(np.int8), prepend=0, append=0))
    return [(int(start), int(end - start)) for start, end in zip(edges[::2], edges[1::2])]
