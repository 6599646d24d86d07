"""Measures the idle server, and how long printers wait on it. Prints a Markdown table.

Usage: scripts/bench server, as root. It takes about ten minutes, most of them spent waiting for
simulated printers. The exit status is 1 if a target is missed.
"""

import os
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

from bench import samples
from harness import network
from harness.figures import figures
from harness.server import Server

PHOTOS = 10
IDLE_SECONDS = 60
DRIVERS = {"SELPHY CP760": "canon_selphy-cp760", "SELPHY CP1300": "canon_selphy-cp1300",
           "CP-D80DW": "mitsubishi_cp-d80dw", "CP-D70DW with table files": "mitsubishi_cp-d70dw"}


def row(case: str, result: str, target: str, met: bool) -> bool:
    print(f"| {case} | {result} | {target} | {'yes' if met else '**no**'} |", flush=True)
    return met


def idle(server: Server) -> bool:
    """The demo's four queues, after each has printed."""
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
    return row("Idle, with four queues", f"{mebibytes:.0f} MiB, {share:.2%} of a core",
               "30 MiB, 0.5%", mebibytes < 30 and share < 0.005)


def write_tables(folder: Path) -> None:
    """Made-up stand-ins for the CP-D70DW's vendor files, which cost as much as any could: no weight
    is zero, and no column is uniform."""
    def ramp(entries: int, first: float, last: float) -> list[float]:
        return [first + (last - first) * entry / (entries - 1) for entry in range(entries)]
    columns = [ramp(2730, 0, 2729), *[ramp(2730, 300, 0)] * 3, *[ramp(256, 36000, 3000)] * 3,
               ramp(256, 0.95, 1), *[ramp(128, 0.995, 0.994)] * 2, *[ramp(128, 0.15, 0.16)] * 2,
               *[ramp(11, 0.02, 0.001)] * 2, [0.2, 0.15, 0.1, 0.05], [1, 2, 3],
               [900, 1100, 1, 0.5, 0.25], ramp(72, 0.001, 0.02), ramp(101, 0.95, 1)]
    lines = [["names"], [str(len(column)) for column in columns]]
    lines += [[str(column[entry]) if entry < len(column) else "" for column in columns]
              for entry in range(2730)]
    folder.mkdir()
    (folder / "CPD70S01.cpc").write_text("".join(",".join(line) + "\n" for line in lines))
    levels = [min(255, 16 * node) for node in range(17)]
    (folder / "CPD70L01.lut").write_bytes(bytes(
        level for blue in levels for green in levels for red in levels
        for level in (blue, green, red)))


def waiting(server: Server, photo: Path) -> bool:
    """Each simulator counts the time for which its mechanism could have moved and did not, apart
    from the time that the data took to cross USB at 25 MB/s."""
    write_tables(server.state / "mitsubishi")
    printers = {label: server.add(driver, driver, "speed=1") for label, driver in DRIVERS.items()}
    for printer in printers.values():
        printer.do("Pause-Printer")
        for _ in range(PHOTOS):
            printer.submit(photo)
    for printer in printers.values():
        printer.do("Resume-Printer")
    met = True
    for label, printer in printers.items():
        printer.wait(PHOTOS, timeout=3600)
        counted = figures(printer)
        idle, transfer = counted["idle-seconds"], counted["transfer-seconds"]
        took = counted["printing-seconds"] + transfer + idle
        met &= row(f"{label}, {PHOTOS} photos in {took:.0f} s",
                   f"The printer waits {idle / took:.2%} of the time, and {transfer / took:.1%} "
                   "for USB", "1%", 0 < idle / took < 0.01)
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
