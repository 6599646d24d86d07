"""Measures how long a sheet waits for its data while ten jobs arrive on a slow disk.

Usage: scripts/bench slow_card, as root. It prints a Markdown table. The exit status is 1 if the
slow disk adds as much as one fsync's delay to a sheet.
"""

import re
import statistics
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import datetime
from pathlib import Path
from typing import Callable, NamedTuple

from harness import network
from harness.documents import photo
from harness.figures import figures
from harness.program import wait_for
from harness.server import Printer, Server
from harness.slow_disk import SlowDisk

DELAY_SECONDS = 0.2
JOBS = 10
ROUNDS = 3
SIMULATED_BYTES_A_SECOND = 25e6
D80_SPEED = 0.2  # The transfer then takes 2.7 s, so that the jobs arrive during it.


def selphy_pause(printer: Printer) -> float:
    """The time for which the sheet stood in the printer and waited for a plane."""
    wait_for(printer.sheets, "the sheet", 300)
    return figures(printer)["idle-seconds"]


def d80_pause(printer: Printer) -> float:
    """The time that the panel's transfer took beyond what the cable needs."""
    transfer = r"(?s)\[(\S+Z)\][^\n]* > 1b 56 33.*?\[(\S+Z)\][^\n]* > (\d{7,}) bytes of data"
    start, end, size = wait_for(lambda: re.search(transfer, printer.server.log()),
                                "the transfer", 300).groups()
    took = datetime.fromisoformat(end) - datetime.fromisoformat(start)
    return took.total_seconds() - int(size) / SIMULATED_BYTES_A_SECOND / D80_SPEED


class Case(NamedTuple):
    driver: str
    speed: float
    first_sign: str  # What the wire trace shows when the sheet has begun.
    pause: Callable[[Printer], float]


CASES = {"SELPHY CP760": Case("canon_selphy-cp760", 5, r"> 40 00 00 01", selphy_pause),
         "CP-D80DW": Case("mitsubishi_cp-d80dw", D80_SPEED, r"> 1b 56 33", d80_pause)}


def measure(case: Case, delay: float) -> float:
    with tempfile.TemporaryDirectory() as name:
        disk = SlowDisk(Path(name))
        with closing(Server(Path(name), disk.environment, wire_trace="true")) as server:
            printer = server.start().add(case.driver, query=f"speed={case.speed}")
            printer.submit(photo())
            wait_for(lambda: re.search(case.first_sign, server.log()), "the sheet to begin")
            disk.delay(delay)
            with ThreadPoolExecutor(JOBS) as clients:
                # They are held, so that the first sheet is the only one that is measured.
                sending = [clients.submit(printer.submit, photo(), job_hold_until="indefinite")
                           for _ in range(JOBS)]
                pause = case.pause(printer)
            for each in sending:
                each.result()
            server.kill()
            return pause


def main() -> int:
    network.isolate()
    print("| Printer | Pauses on a fast disk, ms | On a slow disk, ms | Target | Met |")
    print("|---|--:|--:|---|---|")
    all_met = True
    for label, case in CASES.items():
        fast, slow = (statistics.median(measure(case, delay) for _ in range(ROUNDS))
                      for delay in (0, DELAY_SECONDS))
        met = slow - fast < DELAY_SECONDS
        all_met &= met
        print(f"| {label} | {fast * 1000:.0f} | {slow * 1000:.0f} | Less than one `fsync` more | "
              f"{'yes' if met else '**no**'} |", flush=True)
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
