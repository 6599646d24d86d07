"""DNP jobs: taking one apart, and having the installed Gutenprint make one."""
import re
import struct
from dataclasses import dataclass

from harness.gutenprint import Gutenprint

BITMAP_HEADER = 1088


@dataclass
class Job:
    settings: dict[str, bytes]
    planes: list[bytes]

    @classmethod
    def parse(cls, data: bytes) -> "Job":
        job, at = cls({}, []), 0
        while at < len(data):
            assert data[at:at + 2] == b"\x1bP"
            name, length = data[at + 8:at + 24].strip(), int(data[at + 24:at + 32].strip() or 0)
            payload = data[at + 32:at + 32 + length]
            at += 32 + length
            if name.endswith(b"PLANE"):
                job.planes.append(payload)
            else:
                job.settings[name.decode()] = payload
        return job


@dataclass(frozen=True)
class Page:
    """One of Gutenprint's sizes, at one resolution."""
    name: str
    paper: tuple[float, ...]  # In points, like the next.
    area: tuple[float, ...]
    fine: bool

    @classmethod
    def of(cls, gutenprint: Gutenprint, name: str, fine: bool = False) -> "Page":
        def points(keyword: str) -> tuple[float, ...]:
            found = re.search(rf'^\*{keyword} {name}/.*"(.*)"', gutenprint.ppd.read_text(), re.M)
            assert found, name
            return tuple(map(float, found[1].split()))
        return cls(name, points("PaperDimension"), points("ImageableArea"), fine)

    @property
    def upright(self) -> bool:
        return round(self.paper[0] * 300 / 72) in (1408, 1920, 2560)

    @property
    def dpi(self) -> tuple[int, int]:
        along = 600 if self.fine else 300
        return (300, along) if self.upright else (along, 300)

    @property
    def pixels(self) -> tuple[int, int]:
        left, bottom, right, top = self.area
        return round((right - left) * self.dpi[0] / 72), round((top - bottom) * self.dpi[1] / 72)

    def raster(self, rgb: bytes) -> bytes:
        """Uncompressed CUPS raster, which Gutenprint passes through pixel for pixel."""
        header = bytearray(1796)
        width, height = self.pixels
        fields: list[tuple[int, str, tuple[object, ...]]] = [
            (276, "2I", self.dpi),
            (284, "4I", tuple(map(int, self.area))),
            (340, "I", (1,)),
            (352, "2I", tuple(map(int, self.paper))),
            (372, "9I", (width, height, 0, 8, 24, 3 * width, 0, 1, 2 if self.fine else 1)),
            (420, "I7f", (3, 1.0, *self.paper, *self.area)),
            (1732, "64s", (self.name.encode(),)),
        ]
        for offset, layout, values in fields:
            struct.pack_into("<" + layout, header, offset, *values)
        return b"3SaR" + header + rgb
