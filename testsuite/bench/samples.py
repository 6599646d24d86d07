"""Makes documents for the benchmarks and the picture tests, so that neither needs stored files."""

import struct
import subprocess
from pathlib import Path

import numpy as np
from PIL import Image

# Colorants adapted to D50, as a profile holds them: the X, Y and Z of red, green and blue.
DISPLAY_P3 = ((0.51512, 0.24120, -0.00105), (0.29198, 0.69225, 0.04189),
              (0.15710, 0.06657, 0.78407))
ADOBE_RGB = ((0.60974, 0.31111, 0.01947), (0.20528, 0.62567, 0.06087), (0.14919, 0.06322, 0.74457))
SRGB = ((0.43607, 0.22249, 0.01392), (0.38515, 0.71687, 0.09708), (0.14307, 0.06061, 0.71410))


def icc_profile(colorants: tuple[tuple[float, ...], ...], gamma: float | None = None) -> bytes:
    """An RGB matrix profile. Without a gamma it has sRGB's curve."""
    def fixed(*values: float) -> bytes:
        return b"".join(struct.pack(">i", round(value * 65536)) for value in values)

    d50 = fixed(0.9642, 1, 0.8249)
    curve = b"para" + bytes(4) + (
        bytes(4) + fixed(gamma) if gamma
        else b"\0\3\0\0" + fixed(2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045))
    tags = {b"wtpt": b"XYZ " + bytes(4) + d50}
    for letter, colorant in zip((b"r", b"g", b"b"), colorants):
        tags[letter + b"XYZ"] = b"XYZ " + bytes(4) + fixed(*colorant)
        tags[letter + b"TRC"] = curve
    table, data = struct.pack(">I", len(tags)), b""
    start = 132 + 12 * len(tags)
    for name, tag in tags.items():
        table += name + struct.pack(">II", start + len(data), len(tag))
        data += tag
    header = struct.pack(">I4xI", start + len(data), 0x04000000) + b"mntrRGB XYZ "
    return (header + bytes(12) + b"acsp" + bytes(28) + d50).ljust(128, b"\0") + table + data


def scene(size: tuple[int, int]) -> Image.Image:
    """Soft blotches of colour with no symmetry, the same at every size."""
    blotches = np.random.default_rng(1).integers(0, 256, (9, 12, 3), dtype=np.uint8)
    return Image.fromarray(blotches).resize(size, Image.Resampling.BICUBIC)


def write_photo(path: Path, width: int, height: int) -> None:
    """A baseline JPEG with a phone's two bits a pixel, made in strips so that it can be huge."""
    strip = 504
    small = scene((width // 8, height // 8))
    grain = np.random.default_rng(2).normal(0, 6.8, (strip, width, 3)).astype(np.int16)
    command = ["cjpeg", "-quality", "92", "-sample", "2x2", "-optimize", "-outfile", str(path)]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as cjpeg:
        assert cjpeg.stdin
        cjpeg.stdin.write(f"P6\n{width} {height}\n255\n".encode())
        for top in range(0, height, strip):
            rows = min(strip, height - top)
            box = (0, top / 8, small.width, min((top + rows) / 8, small.height))
            smooth = np.asarray(small.resize((width, rows), Image.Resampling.BILINEAR, box))
            cjpeg.stdin.write((smooth + grain[:rows]).clip(0, 255).astype(np.uint8).tobytes())
    if cjpeg.returncode != 0:
        raise RuntimeError("cjpeg failed")


def with_profile(jpeg: bytes, profile: bytes) -> bytes:
    segment = b"ICC_PROFILE\0\1\1" + profile
    return jpeg[:2] + b"\xff\xe2" + struct.pack(">H", len(segment) + 2) + segment + jpeg[2:]
