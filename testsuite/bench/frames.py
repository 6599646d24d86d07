"""Times a photo with a frame and a caption beside one without, and prints a Markdown table.

Usage: scripts/bench frames, as root. The exit status is 1 if a target is missed.
"""

import statistics
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from PIL import ImageDraw

from bench import samples
from bench.first_byte import time_to_printer
from bench.photos import D80, SELPHY, Bench
from harness import network
from harness.server import Server

ROUNDS = 11
TARGET = 1.5


def write_frame(path: Path) -> None:
    """At a designer's 6x4 in, with a picture for a border, which compresses badly."""
    frame = samples.scene((1800, 1200)).convert("RGBA")
    ImageDraw.Draw(frame).rounded_rectangle((80, 80, 1720, 1000), 40, (0, 0, 0, 0))
    path.parent.mkdir(parents=True)
    frame.save(path)


def row(case: str, plain: list[float], framed: list[float], judged: bool = True) -> bool:
    ratio = statistics.median(a / b for a, b in zip(framed, plain))
    met = ratio <= TARGET
    print(f"| {case} | {statistics.median(plain) * 1000:.0f} | "
          f"{statistics.median(framed) * 1000:.0f} | {ratio:.2f} × | "
          f"{'yes' if met else '**no**' if judged else 'no'} |", flush=True)
    return met or not judged


def in_server(server: Server, label: str, driver: str, photo: bytes) -> bool:
    """From Print-Job to the first byte at the printer."""
    server.add(driver, driver)

    def timed(frame: str, caption: str) -> float:
        server.cli("modify", "-d", driver, "-o", f"frame={frame}", "-o", f"caption={caption}")
        return time_to_printer(server, driver, photo)
    rounds = [(timed("", ""), timed("party", "Anna & Ben {date}"),
               timed("party", f"From table {number}")) for number in range(ROUNDS)]
    plain, same, each = (list(column) for column in zip(*rounds))
    return all([row(f"{label}, the owner's caption", plain, same),
                row(f"{label}, a new caption each time", plain, each)])


def with_render(folder: Path, state: Path, photo: Path) -> bool:
    """A process keeps nothing, so it decodes the frame and loads the fonts every time."""
    bench = Bench(folder)
    plain, framed = (bench.render("", SELPHY, photo) for _ in range(2))
    framed.command += ["-o", f"state-directory={state}", "-o", "frame=party",
                       "-o", "caption=Anna & Ben {date}"]
    bench.measure([plain, framed], ROUNDS)
    return row("SELPHY postcard with `render`, as for a server's first print", plain.seconds,
               framed.seconds, judged=False)


def main() -> int:
    network.isolate()
    print(f"| Case | Plain, ms | With frame and caption, ms | Ratio | Within {TARGET} × |")
    print("|---|--:|--:|---|---|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        photo = folder / "photo.jpg"
        samples.write_photo(photo, 4032, 3024)
        with closing(Server(folder, wire_trace="true")) as server:
            server.start()
            write_frame(server.state / "frames" / "party.png")
            met = [in_server(server, label, driver, photo.read_bytes())
                   for label, driver in (("SELPHY postcard", SELPHY), ("D80 4x6", D80))]
            met.append(with_render(folder, server.state, photo))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
