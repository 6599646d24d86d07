"""Times a photo from Print-Job to the printer beside djpeg, and prints a Markdown table.

Usage: scripts/bench first_byte, as root. The exit status is 1 if a target is missed.
"""

import re
import statistics
import sys
import tempfile
import time
from contextlib import closing
from datetime import datetime
from pathlib import Path

from bench import samples
from bench.photos import D80, SELPHY, decoding_alone
from harness import network
from harness.server import Server

ROUNDS = 11
TARGET = 2
# What the wire trace shows first of a job. A SELPHY's data is noted only once it has all gone,
# which errs on the late side. The D80 is asked for room, and gets its header on answering.
FIRST_SIGN = {SELPHY: r"> \d{5,} bytes of data", D80: "> 1b 56 33"}


def time_to_printer(server: Server, driver: str, photo: bytes) -> float:
    printer = server.printer(driver)
    logged = len(server.log())
    start = time.time()
    job = printer.submit(photo)
    time.sleep(1)  # Asking after the job would take a core from it.
    printer.wait(job)
    sent = re.search(rf"\[(\S+Z)\] .* {FIRST_SIGN[driver]}", server.log()[logged:])
    assert sent, "the trace shows no picture"
    return datetime.fromisoformat(sent[1]).timestamp() - start


def main() -> int:
    network.isolate()
    print("| Printer | `djpeg`, ms | Print-Job to the printer, ms | Ratio | Target | Met |")
    print("|---|--:|--:|---|---|---|")
    all_met = True
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        photo = folder / "photo.jpg"
        samples.write_photo(photo, 4032, 3024)
        with closing(Server(folder, wire_trace="true")) as server:
            server.start()
            for label, driver in (("SELPHY postcard", SELPHY), ("D80 4x6", D80)):
                server.add(driver, driver)
                floor = decoding_alone(photo)
                served = []
                for _ in range(ROUNDS):
                    floor.time()
                    served.append(time_to_printer(server, driver, photo.read_bytes()))
                ratio = statistics.median(a / b for a, b in zip(served, floor.seconds))
                all_met &= ratio <= TARGET
                print(f"| {label} | {statistics.median(floor.seconds) * 1000:.0f} | "
                      f"{statistics.median(served) * 1000:.0f} | {ratio:.2f} × | {TARGET} × | "
                      f"{'yes' if ratio <= TARGET else '**no**'} |", flush=True)
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
