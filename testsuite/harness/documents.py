"""Documents to print. A number is written as a flat colour, so that its sheet can be told apart."""
import io
import struct

from PIL import Image

STEP = 16


def colour_of(number):
    """For 0 to 4095."""
    return tuple(STEP * (number >> shift & 15) + STEP // 2 for shift in (8, 4, 0))


def number_on(sheet):
    with Image.open(sheet) as image:
        red, green, blue = image.convert("RGB").getpixel((image.width // 2, image.height // 2))
    return red // STEP << 8 | green // STEP << 4 | blue // STEP


def numbered(number, size=(60, 90)):
    return Image.new("RGB", size, colour_of(number))


def encoded(image, format, **keywords):
    """The bytes of a "JPEG", "PNG" or "PDF" file."""
    file = io.BytesIO()
    image.save(file, format, **keywords)
    return file.getvalue()


def photo(number=0, format="JPEG"):
    return encoded(numbered(number), format, quality=95)


def pdf(pages, dpi=15):
    return encoded(pages[0], "PDF", save_all=True, append_images=pages[1:], resolution=dpi,
                   quality=95)


def _packed_rows(image):
    depth = len(image.getbands())
    pixels, length = image.tobytes(), image.width * depth
    packed = bytearray()
    for top in range(0, len(pixels), length):
        packed.append(0)  # The row is not repeated.
        for at in range(top, top + length, 128 * depth):
            run = pixels[at:min(at + 128 * depth, top + length)]
            count = len(run) // depth
            if run == run[:depth] * count:
                packed += bytes([count - 1]) + run[:depth]
            else:
                packed += bytes([257 - count]) + run
    return bytes(packed)


def pwg_raster(pages, dpi=(15, 15)):
    """pages are RGB or L images."""
    file = b"RaS2"
    for page in pages:
        depth = len(page.getbands())
        header = bytearray(b"PwgRaster".ljust(1796, b"\0"))
        struct.pack_into(">II", header, 276, *dpi)
        struct.pack_into(">II", header, 352, page.width * 72 // dpi[0], page.height * 72 // dpi[1])
        struct.pack_into(">8I", header, 372, page.width, page.height, 0, 8, 8 * depth,
                         depth * page.width, 0, 19 if depth == 3 else 18)
        struct.pack_into(">I", header, 420, depth)
        struct.pack_into(">3I", header, 452, len(pages), 1, 1)
        file += header + _packed_rows(page)
    return file


def apple_raster(pages, dpi=15):
    file = b"UNIRAST\0" + struct.pack(">I", len(pages))
    for page in pages:
        colour = page.mode == "RGB"
        file += struct.pack(">4B8x3I8x", 24 if colour else 8, int(colour), 1, 4, page.width,
                            page.height, dpi) + _packed_rows(page)
    return file


def written_pdf(contents, size=(288, 432), page="", catalog="", objects=()):
    """A page for each content stream. objects, which are numbered from 3, may be referred to by the
    further entries of each page and of the catalog."""
    first = 3 + len(objects)
    kids = " ".join(f"{first + 2 * index} 0 R" for index in range(len(contents)))
    bodies = [f"<</Type/Catalog/Pages 2 0 R{catalog}>>",
              f"<</Type/Pages/Count {len(contents)}/Kids[{kids}]>>", *objects]
    for content in contents:
        bodies += [f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 {size[0]} {size[1]}]{page}"
                   f"/Contents {len(bodies) + 2} 0 R>>", pdf_stream(content)]
    file, table = "%PDF-1.6\n", f"xref\n0 {len(bodies) + 1}\n0000000000 65535 f \n"
    for number, body in enumerate(bodies, 1):
        table += f"{len(file):010} 00000 n \n"
        file += f"{number} 0 obj\n{body}\nendobj\n"
    return (f"{file}{table}trailer<</Size {len(bodies) + 1}/Root 1 0 R>>\n"
            f"startxref\n{len(file)}\n%%EOF\n").encode("latin-1")


def photo_in_pdf(jpeg):
    """As Android sends one: the JPEG untouched, on a 6x4 in page that it overhangs."""
    with Image.open(io.BytesIO(jpeg)) as image:
        width, height = image.size
    tall = 432 * height / width
    picture = pdf_stream(jpeg.decode("latin-1"),
                         f"/Subtype/Image/Width {width}/Height {height}/ColorSpace/DeviceRGB"
                         "/BitsPerComponent 8/Filter/DCTDecode")
    return written_pdf([f"432 0 0 {tall:.2f} 0 {(288 - tall) / 2:.2f} cm /P Do"], (432, 288),
                       page="/Resources<</XObject<</P 3 0 R>>>>", objects=[picture])


def pdf_stream(content, entries=""):
    return f"<<{entries}/Length {len(content)}>>stream\n{content}\nendstream"


# A content stream that takes minutes to draw.
SLOW_PAGE = "0 0 m 288 431 l 0 432 l 287 0 l f\n" * 200_000
