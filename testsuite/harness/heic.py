"""A HEIC file built as an iPhone builds it, which heif-enc cannot: a turned grid of tiles."""
import struct
import subprocess
import sysconfig
from pathlib import Path


def _box(kind, *parts):
    content = b"".join(parts)
    return struct.pack(">I4s", 8 + len(content), kind) + content


def _full_box(kind, *parts):
    return _box(kind, bytes(4), *parts)


def _shorts(*numbers):
    return struct.pack(f">{len(numbers)}H", *numbers)


def _encoded_tile(folder, tile):
    """The decoder configuration box and the coded data."""
    tile.save(folder / "tile.png")
    subprocess.run(["heif-enc", "-q", "80", "-p", "preset=ultrafast", "-o", folder / "tile.heic",
                    folder / "tile.png"], check=True, capture_output=True)
    file = (folder / "tile.heic").read_bytes()
    start = file.index(b"hvcC") - 4
    length = int.from_bytes(file[start:start + 4], "big")
    return file[start:start + length], file[file.index(b"mdat") + 4:]


def iphone_heic(folder, upright, profile, side=256):
    """Stored on its side in two tiles. As since iOS 18, its EXIF also describes an HDR item."""
    stored = upright.rotate(90, expand=True)
    assert side < stored.width <= 2 * side and stored.height <= side
    (configuration, left), (_, right) = (
        _encoded_tile(folder, stored.crop((x, 0, x + side, side))) for x in (0, side))
    items = [(b"grid", bytes([0, 0, 0, 1]) + _shorts(*stored.size)), (b"hvc1", left),
             (b"hvc1", right), (b"tmap", bytes(8)), (b"Exif", bytes(4) + b"MM\0*\0\0\0\x08\0\0")]
    grid, first_tile, second_tile, hdr, exif = range(1, 6)
    properties = _box(
        b"ipco", configuration, _full_box(b"ispe", struct.pack(">II", side, side)),
        _full_box(b"ispe", struct.pack(">II", *stored.size)), _box(b"colr", b"prof", profile),
        _box(b"irot", b"\3"))
    associations = _full_box(
        b"ipma", struct.pack(">I", 3), _shorts(grid), b"\3\3\4\x85",
        _shorts(first_tile), b"\3\x81\2\4", _shorts(second_tile), b"\3\x81\2\4")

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
            _full_box(b"iref", _box(b"dimg", _shorts(grid, 2, first_tile, second_tile)),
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
