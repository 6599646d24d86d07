"""Times `render` beside djpeg and the Gutenprint chain, and prints a Markdown table.

Usage: scripts/bench photos. The exit status is 1 if a target is missed.
"""

import argparse
import os
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

from PIL import Image

from bench import samples
from harness import documents
from harness.heic import iphone_heic

PROGRAM = Path(os.environ.get("RIBBON_BUILD", "build")).resolve() / "ribbon-printer-app"
SELPHY = "canon_selphy-cp910"
D80 = "mitsubishi_cp-d80dw"
FILTERS = Path("/usr/lib/cups/filter")
GUTENPRINT_PPDS = "/usr/lib/cups/driver/gutenprint.5.3"


@dataclass
class Case:
    label: str
    command: list[str]
    seconds: list[float] = field(default_factory=list)
    mebibytes: float = 0

    def run(self, *prefix: str) -> None:
        subprocess.run([*prefix, *self.command], check=True, stdout=subprocess.DEVNULL)

    def on_one_core(self) -> "Case":
        core = str(min(os.sched_getaffinity(0)))
        return Case(f"{self.label}, on one core", ["taskset", "-c", core, *self.command])

    def time(self) -> None:
        start = time.perf_counter()
        self.run()
        self.seconds.append(time.perf_counter() - start)

    def weigh(self, folder: Path) -> None:
        """Through GNU time, since a child of this process would start with our own peak."""
        self.run("/usr/bin/time", "-f", "%M", "-o", str(folder / "peak"))
        self.mebibytes = int((folder / "peak").read_text()) / 1024

    def relative_to(self, other: "Case") -> float:
        """The median of each round's ratio, which a change in the machine's load moves least."""
        return statistics.median(a / b for a, b in zip(self.seconds, other.seconds))


def decoding_alone(photo: Path) -> Case:
    return Case("`djpeg -scale 1/2`, the floor", ["djpeg", "-scale", "1/2", str(photo)])


class Bench:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.all_met = True

    def render(self, label: str, driver: str, document: Path) -> Case:
        return Case(label, [str(PROGRAM), "render", "--driver", driver, str(document),
                            "--output", "/dev/null"])

    def gutenprint(self, label: str, model: str, size: str, photo: Path) -> Case:
        ppd = self.folder / f"{model}.ppd"
        ppd.write_bytes(subprocess.check_output(
            [GUTENPRINT_PPDS, "cat", f"gutenprint.5.3://{model}/expert"]))
        job = f"1 bench bench 1 'PageSize={size} StpBorderless=True print-scaling=fill'"
        chain = (f"{FILTERS}/imagetoraster {job} {shlex.quote(str(photo))} | "
                 f"{FILTERS}/rastertogutenprint.5.3 {job}")
        return Case(label, ["env", f"PPD={ppd}", "bash", "-o", "pipefail", "-c",
                            f"({chain}) 2>/dev/null"])

    def measure(self, cases: list[Case], rounds: int) -> None:
        for case in cases:
            case.weigh(self.folder)
        for _ in range(rounds):
            for case in cases:
                case.time()

    def row(self, case: Case, ratio: str = "", target: str = "", met: bool = True) -> None:
        self.all_met &= met
        verdict = "" if not target else "yes" if met else "**no**"
        print(f"| {case.label} | {statistics.median(case.seconds) * 1000:.0f} | "
              f"{case.mebibytes:.0f} | {ratio} | {target} | {verdict} |", flush=True)

    def photos(self, rounds: int) -> None:
        photo, tagged, huge = (self.folder / f"{name}.jpg" for name in ("photo", "p3", "huge"))
        samples.write_photo(photo, 4032, 3024)
        tagged.write_bytes(
            samples.with_profile(photo.read_bytes(), samples.icc_profile(samples.DISPLAY_P3)))
        samples.write_photo(huge, 12648, 9488)

        floor = decoding_alone(photo)
        selphy = self.render("SELPHY postcard", SELPHY, photo)
        d80 = self.render("D80 4x6", D80, photo)
        dnp = self.render("DNP RX1HS 4x6", "dnp_ds-rx1", photo)
        p3 = self.render("SELPHY postcard, Display P3", SELPHY, tagged)
        large = self.render("SELPHY postcard, 120 megapixels", SELPHY, huge)
        peers = [(self.gutenprint("Gutenprint, SELPHY postcard", "canon-cp910", "Postcard", photo),
                  selphy),
                 (self.gutenprint("Gutenprint, D80 4x6", "mitsubishi-d80dw", "w288h432", photo),
                  d80)]
        (self.folder / "photo.pdf").write_bytes(documents.photo_in_pdf(photo.read_bytes()))
        in_pdf = self.render("SELPHY postcard, inside a PDF", SELPHY, self.folder / "photo.pdf")
        floor_alone, alone = (case.on_one_core() for case in (floor, selphy))
        self.measure([floor, selphy, p3, d80, dnp, large, in_pdf, floor_alone, alone], rounds)
        self.measure([peer for peer, _ in peers], 3)

        self.row(floor)
        self.row(floor_alone)
        self.row(alone, f"{alone.relative_to(floor_alone):.2f} × the floor")
        for case, base, name, most, memory in (
                (selphy, floor, "the floor", 2.2, 48), (d80, floor, "the floor", 2.8, 64),
                (dnp, floor, "the floor", 2.2, 64),
                (in_pdf, selphy, "the JPEG", 3, 96), (p3, selphy, "untagged", 1.3, 48),
                (large, selphy, "12 megapixels", 9.8, 96)):
            ratio = case.relative_to(base)
            self.row(case, f"{ratio:.2f} × {name}", f"{most} ×, {memory} MiB",
                     ratio <= most and case.mebibytes <= memory)
        for peer, ours in peers:
            ratio = statistics.median(peer.seconds) / statistics.median(ours.seconds)
            self.row(peer, f"{ratio:.0f} × ours")

    def tiled_heic(self) -> None:
        picture = Image.new("RGB", (6144, 8192))
        tile = samples.scene((512, 512))
        for top in range(0, picture.height, tile.height):
            for left in range(0, picture.width, tile.width):
                picture.paste(tile, (left, top))
        path = self.folder / "photo.heic"
        path.write_bytes(
            iphone_heic(self.folder, picture, samples.icc_profile(samples.DISPLAY_P3), tile.width))
        case = self.render("SELPHY postcard, HEIC of 50 megapixels in tiles", SELPHY, path)
        self.measure([case], 3)
        version = subprocess.check_output(["pkg-config", "--modversion", "libheif"], text=True)
        by_tile = [int(part) for part in re.findall(r"\d+", version)] >= [1, 19]
        memory = 96 if by_tile else 192
        self.row(case, "By tile" if by_tile else "Whole", f"{memory} MiB", case.mebibytes <= memory)

    def page_cost(self) -> None:
        """The same 50 pages, alone and at the end of a long document."""
        cases = []
        for count in (50, 2000):
            path = self.folder / f"{count}.pdf"
            path.write_bytes(documents.written_pdf(["20 20 200 300 re f"] * count))
            cases.append(self.render(f"SELPHY, the last 50 of {count} pages of PDF", SELPHY, path))
            cases[-1].command += ["-o", f"page-ranges={count - 49}-{count}"]
        self.measure(cases, 3)
        short, long = cases
        ratio = long.relative_to(short)
        self.row(short)
        self.row(long, f"{ratio:.2f} × those of 50", "1.2 ×", ratio <= 1.2)

    def long_jobs(self) -> None:
        page = samples.scene((591, 874))
        for kind, make in (("PDF", lambda pages: documents.pdf(pages, 150)),
                           ("raster", lambda pages: documents.pwg_raster(pages, (150, 150)))):
            cases = []
            for count in (2, 100):
                path = self.folder / "long-job"
                path.write_bytes(make([page] * count))
                cases.append(self.render(f"SELPHY, {count} pages of {kind}", SELPHY, path))
                self.measure(cases[-1:], 1)
            short, long = cases
            growth = long.mebibytes / short.mebibytes
            self.row(short)
            self.row(long, f"{growth:.2f} × the memory of 2", "1.2 ×", growth <= 1.2)


def processor() -> str:
    lines = subprocess.check_output(["lscpu"], text=True, env={**os.environ, "LC_ALL": "C"})
    names = [line.split(":")[1].strip() for line in lines.splitlines() if "Model name:" in line]
    return f"{names[0] if names else 'Unknown processor'}, {len(os.sched_getaffinity(0))} cores"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=21)
    arguments = parser.parse_args()
    print(f"{processor()}; medians of {arguments.rounds} rounds.\n")
    print("| Case | Wall time, ms | Peak memory, MiB | Ratio | Target | Met |")
    print("|---|--:|--:|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder))
        bench.photos(arguments.rounds)
        bench.tiled_heic()
        bench.page_cost()
        bench.long_jobs()
    return 0 if bench.all_met else 1


if __name__ == "__main__":
    sys.exit(main())
