"""Measures the idle server, and how long printers wait on it. Prints a Markdown table.

Usage: scripts/bench server, as root. It takes about ten minutes, most of them spent waiting for
simulated printers. The exit status is 1 if a target is missed.
"""

import os
import sys
import tempfile
import time
import timeit
from contextlib import closing
from pathlib import Path

from bench import samples
from harness import network
from harness.program import preview, render
from harness.server import Server

PHOTOS = 10
IDLE_SECONDS = 60
DRIVERS = {"SELPHY CP760": "canon_selphy-cp760", "SELPHY CP1300": "canon_selphy-cp1300",
           "CP-D80DW": "mitsubishi_cp-d80dw"}


def row(case: str, result: str, target: str, met: bool) -> bool:
    print(f"| {case} | {result} | {target} | {'yes' if met else '**no**'} |", flush=True)
    return met


def idle(server: Server) -> bool:
    """The demo's three queues, after each has printed."""
    for name in server.cli("printers").stdout.split():
        server.cli("test-page", "-d", name)
        server.printer(name).wait(1)
    process = Path(f"/proc/{server.process.pid}")

    def busy_seconds() -> float:
        return sum(int((task / "schedstat").read_text().split()[0])
                   for task in (process / "task").iterdir()) / 1e9
    time.sleep(2)
    before = busy_seconds()
    time.sleep(IDLE_SECONDS)
    share = (busy_seconds() - before) / IDLE_SECONDS
    mebibytes = int((process / "statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / 2**20
    return row("Idle, with three queues", f"{mebibytes:.0f} MiB, {share:.2%} of a core",
               "30 MiB, 0.5%", mebibytes < 30 and share < 0.005)


def drawing_seconds(driver: str, photo: Path) -> float:
    """A simulator draws and stores each sheet on the server's time, which a printer does not."""
    job, sheet = photo.with_suffix(".job"), photo.with_suffix(".png")
    render(driver, photo, job)
    return min(timeit.repeat(lambda: preview(driver, job, sheet), number=1, repeat=3))


def waiting(server: Server, photo: Path) -> bool:
    """A run takes T = P / speed + W, and so W = 2 T(2) - T(1). W less the drawing is ours."""
    printers = {(label, speed): server.add(driver, f"{driver}-{speed}", f"speed={speed}")
                for label, driver in DRIVERS.items() for speed in (1, 2)}
    started = {}
    for printer in printers.values():
        printer.do("Pause-Printer")
        for _ in range(PHOTOS):
            printer.submit(photo)
    for key, printer in printers.items():
        started[key] = time.time()
        printer.do("Resume-Printer")
        time.sleep(1)  # So that they do not all decode their first photo at once.
    took = {}
    for key, printer in printers.items():
        printer.wait(PHOTOS, timeout=3600)
        took[key] = printer.sheets()[-1].stat().st_mtime - started[key]
    met = True
    for label, driver in DRIVERS.items():
        ours = 2 * took[label, 2] - took[label, 1] - PHOTOS * drawing_seconds(driver, photo)
        share = ours / took[label, 1]
        met &= row(f"{label}, {PHOTOS} photos in {took[label, 1]:.0f} s",
                   f"The printer waits {share:.2%} of the time", "1%", share < 0.01)
    return met


def main() -> int:
    network.isolate()
    print("| Case | Result | Target | Met |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        photo = Path(folder) / "photo.jpg"
        samples.write_photo(photo, 4032, 3024)
        with closing(Server(Path(folder), demo="true")) as server:
            met = [idle(server.start()), waiting(server, photo)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
