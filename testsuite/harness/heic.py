"""HEIC files as phones make them: a turned grid of tiles, which heif-enc cannot, and HDR."""
import itertools
import struct
import subprocess
import sysconfig
from pathlib import Path

import numpy as np

NO_TAGS = b"MM\0*\0\0\0\x08\0\0"


def _box(kind, *parts):
    content = b"".join(parts)
    return struct.pack(">I4s", 8 + len(content), kind) + content


def _full_box(kind, *parts):
    return _box(kind, bytes(4), *parts)


def _shorts(*numbers):
    return struct.pack(f">{len(numbers)}H", *numbers)


def _encoded_tile(folder, *options):
    """The decoder configuration box and the coded data of tile.png."""
    subprocess.run(["heif-enc", *options, "-p", "preset=ultrafast", "-o", folder / "tile.heic",
                    folder / "tile.png"], check=True, capture_output=True)
    file = (folder / "tile.heic").read_bytes()
    start = file.index(b"hvcC") - 4
    length = int.from_bytes(file[start:start + 4], "big")
    return file[start:start + length], file[file.index(b"mdat") + 4:]


def iphone_heic(folder, upright, profile, side=256, mirror=None, tiff=NO_TAGS):
    """Stored on its side in tiles. With a mirror axis, 0 or 1, it is also to be flipped."""
    stored = upright.rotate(90, expand=True)
    columns, rows = (-(-length // side) for length in stored.size)
    encoded = {}
    tiles = []
    for y, x in itertools.product(range(0, rows * side, side), range(0, columns * side, side)):
        tile = stored.crop((x, y, x + side, y + side))
        if (key := hash(tile.tobytes())) not in encoded:
            tile.save(folder / "tile.png")
            encoded[key] = _encoded_tile(folder, "-q", "80")
        tiles.append(encoded[key])
    return _grid(stored.size, side, tiles, b"prof" + profile, 3, mirror, tiff)


def _grid(size, side, tiles, colour, turns=0, mirror=None, tiff=NO_TAGS):
    """As since iOS 18, its EXIF also describes an HDR item."""
    columns, rows = (-(-length // side) for length in size)
    items = [(b"grid", bytes([0, 0, rows - 1, columns - 1]) + _shorts(*size)),
             *((b"hvc1", data) for _, data in tiles),
             (b"tmap", bytes(8)), (b"Exif", bytes(4) + tiff)]
    grid, *tile_ids, hdr, exif = range(1, len(items) + 1)
    properties = _box(
        b"ipco", tiles[0][0], _full_box(b"ispe", struct.pack(">II", side, side)),
        _full_box(b"ispe", struct.pack(">II", *size)), _box(b"colr", colour),
        _box(b"irot", bytes([turns])), _box(b"imir", bytes([mirror or 0])))
    associations = _full_box(
        b"ipma", struct.pack(">I", 1 + len(tiles)), _shorts(grid),
        b"\3\3\4\x85" if mirror is None else b"\4\3\4\x85\x86",
        *(_shorts(tile) + b"\3\x81\2\4" for tile in tile_ids))

    def head(offset):
        places, names = [], []
        for number, (kind, data) in enumerate(items, 1):
            places.append(_shorts(number, 0, 1) + struct.pack(">II", offset, len(data)))
            names.append(_box(b"infe", bytes([2, 0, 0, kind == b"hvc1"]), _shorts(number, 0),
                              kind, b"\0"))
            offset += len(data)
        return _box(b"ftyp", b"heic", bytes(4), b"mif1heictmap") + _full_box(
            b"meta", _full_box(b"hdlr", bytes(4), b"pict", bytes(13)),
            _full_box(b"pitm", _shorts(grid)), _full_box(b"iinf", _shorts(len(items)), *names),
            _full_box(b"iref", _box(b"dimg", _shorts(grid, len(tiles), *tile_ids)),
                      _box(b"cdsc", _shorts(exif, 2, grid, hdr))),
            _box(b"iprp", properties, associations),
            _full_box(b"iloc", b"\x44\0", _shorts(len(items)), *places))

    return head(len(head(0)) + 8) + _box(b"mdat", *(data for _, data in items))


def without_hevc_codec():
    """Words to put before a command to hide the codec from it, and the package that has it."""
    libraries = Path("/usr/lib", sysconfig.get_config_var("MULTIARCH"))
    plugin = libraries / "libheif/plugins/libheif-libde265.so"
    if plugin.exists():
        script, package = f"mount -t tmpfs none {plugin.parent}", "libheif-plugin-libde265"
    else:
        script, package = f"mount --bind /dev/null {libraries}/libde265.so.0", "libde265-0"
    return ["unshare", "--mount", "sh", "-c", script + ' && exec "$@"', "sh"], package


def hdr_heic(folder, picture, transfer):
    """A square sRGB picture in 10-bit BT.2020. White is 203 cd/m² in "pq", or 75 % in "hlg"."""
    levels = np.asarray(picture) / 255
    linear = np.where(levels <= 0.04045, levels / 12.92, ((levels + 0.055) / 1.055) ** 2.4)
    nits = 203 * linear @ np.array([[0.6274, 0.3293, 0.0433], [0.0691, 0.9195, 0.0114],
                                    [0.0164, 0.0880, 0.8956]]).T
    if transfer == "pq":
        power = (nits / 10000) ** (2610 / 16384)
        signal = ((3424 / 4096 + 2413 / 128 * power) / (1 + 2392 / 128 * power)) ** (2523 / 32)
    else:
        scene = nits / 203 * 0.26496
        logarithm = np.log(np.maximum(12 * scene - 0.28466892, 1e-6))
        signal = np.where(scene <= 1 / 12, np.sqrt(3 * scene), 0.17883277 * logarithm + 0.55991073)
    subprocess.run(["convert", "ppm:-", f"png48:{folder}/tile.png"], check=True,
                   input=b"P6 %d %d 65535\n" % picture.size
                   + (signal * 65535).round().astype(">u2").tobytes())
    colour = b"nclx" + _shorts(9, 16 if transfer == "pq" else 18, 6) + b"\x80"
    return _grid(picture.size, picture.width, [_encoded_tile(folder, "-q", "95", "-b", "10")],
                 colour)
