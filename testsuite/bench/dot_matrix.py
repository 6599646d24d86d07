#!/usr/bin/python3
"""Compares the Compuprint driver with Ghostscript's lq850 on an invoice, at 180 x 180 dpi.

Usage: dot_matrix.py [PDF]. Without a PDF it makes an invoice of its own. It fails if the driver
needs over 1.15 times Ghostscript's passes or head travel, or over 1.05 times its bytes.
It also prints a text invoice in Polish, and fails if that takes over 1.3 times the passes of the
same invoice in ASCII.
"""
import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = ROOT / os.environ.get("RIBBON_BUILD", "build") / "ribbon-printer-app"
GHOSTSCRIPT = ["gs", "-q", "-dSAFER", "-dBATCH", "-dNOPAUSE"]
MOST_BYTES = 1.05
MOST_TRAVEL = 1.15
MOST_PASSES_FOR_LETTERS = 1.3
RUNS = 5

# The commands that either program sends, with the parameters of each.
COMMAND = re.compile(rb"\x1b(?:\*(?P<image>...)|D(?P<stops>[^\0]*)\0|(?P<feed>J).|[@PO26]"
                     rb"|U(?P<way>.)|[pW C3+lQxtR].)|(?P<control>[\0\t\n\f\r\x11\x12\x18])",
                     re.DOTALL)
ITEMS = ["Ribbon cartridge, black", "Fanfold paper, three-part", "Tractor unit", "Platen knob",
         "Parallel cable, 3 m", "Print head, 24 pins", "Service visit"]


@dataclass
class Cost:
    size: int
    passes: int
    travel: float  # Inches.
    seconds: float


def make_invoice(pdf: Path) -> None:
    """A Letter page with a heading, an address and a ruled table."""
    def text(x: int, y: int, words: str, font: str = "Helvetica", size: int = 10) -> str:
        return f"/{font} {size} selectfont {x} {y} moveto ({words}) show"

    page = ["<< /PageSize [612 792] >> setpagedevice 0.8 setlinewidth",
            text(54, 720, "Example Office Supplies", "Helvetica-Bold", 18),
            text(430, 720, "INVOICE 1042", "Helvetica-Bold", 14)]
    page += [text(54, 670 - 14 * row, line)
             for row, line in enumerate(["Sample Hardware Ltd", "1 High Street", "Anytown"])]
    total = 0.0
    for row in range(18):
        y, count, price = 580 - 18 * row, 1 + row % 5, 4.5 + 3.25 * row
        total += count * price
        page += [text(60, y, ITEMS[row % len(ITEMS)]), text(350, y, str(count)),
                 text(410, y, f"{price:.2f}"), text(500, y, f"{count * price:.2f}")]
    page += ["54 598 moveto 558 598 lineto 54 264 moveto 558 264 lineto stroke",
             text(410, 244, f"Total  {total:.2f}", "Helvetica-Bold", 12),
             text(54, 72, "Payable within 30 days.", size=8), "showpage"]
    subprocess.run([*GHOSTSCRIPT, "-sDEVICE=pdfwrite", f"-sOutputFile={pdf}", "-"],
                   input="\n".join(page).encode(), check=True)


def passes(job: bytes) -> Iterator[tuple[int, int, bool]]:
    """For each pass, which is the images between two returns or feeds: its first and last inked
    column, and whether it must go from left to right."""
    at = x = 0
    one_way = False
    stops: list[int] = []
    inked: list[int] = []
    while at < len(job):
        command = COMMAND.match(job, at)
        if not command:
            raise ValueError(f"unexpected command at byte {at}: {job[at:at + 4].hex(' ')}")
        at = command.end()
        if command["image"]:
            size = 3 * int.from_bytes(command["image"][1:], "little")
            inked += [x + index // 3 for index, byte in enumerate(job[at:at + size]) if byte]
            at += size
            x += size // 3
        elif command["way"]:
            one_way = command["way"] in (b"\1", b"1")
        elif command["stops"] is not None:
            stops = [18 * stop for stop in command["stops"]]
        elif command["control"] == b"\t":
            x = next((stop for stop in stops if stop > x), x)
        elif command["feed"] or command["control"] in (b"\r", b"\n", b"\f"):
            if inked:
                yield min(inked), max(inked), one_way
            inked = []
            x = x if command["feed"] else 0


def travel(spans: list[tuple[int, int, bool]]) -> float:
    """In inches, for a head that starts each pass at its nearer end where it may."""
    head = columns = 0
    for left, right, one_way in spans:
        forwards = one_way or abs(left - head) <= abs(right - head)
        near, far = (left, right) if forwards else (right, left)
        columns += abs(near - head) + abs(far - near)
        head = far
    return columns / 180


def measure(command: list[str], job: Path, runs: int) -> Cost:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        subprocess.run(command, check=True)
        times.append(time.perf_counter() - start)
    spans = list(passes(job.read_bytes()))
    return Cost(job.stat().st_size, len(spans), travel(spans), statistics.median(times))


def compare(pdf: Path, media: str, scratch: Path, runs: int = RUNS) -> tuple[Cost, Cost]:
    """Ours, and Ghostscript's."""
    job = scratch / "job.prn"
    ours = [str(PROGRAM), "render", "--driver", "compuprint_3046-escpk", "-o", f"media={media}",
            str(pdf), "--output", str(job)]
    theirs = [*GHOSTSCRIPT, "-sDEVICE=lq850", "-r180x180", f"-sOutputFile={job}", "-f", str(pdf)]
    return measure(ours, job, runs), measure(theirs, job, runs)


def polish_invoice() -> str:
    items = ["Taśma barwiąca, czarna", "Papier składanka, trzy warstwy", "Głowica drukująca",
             "Wałek dociskowy", "Przegląd i czyszczenie", "Kabel równoległy"]
    lines = ["FAKTURA 1042", "Sprzedawca: Przykładowa Spółka, ul. Świętokrzyska 1, Łódź", "",
             f"{'Nazwa':40}{'Ilość':>10}{'Wartość':>20}"]
    lines += [f"{items[row % len(items)]:40}{1 + row % 5:10}{12.5 * (row + 1):17.2f} zł"
              for row in range(18)]
    return "\n".join([*lines, "", "Należność płatna w ciągu 30 dni.", ""])


def text_passes(job: bytes) -> int:
    """The lines with characters or dots, each of which ends at a return or a feed."""
    count = at = 0
    inked = False
    while at < len(job):
        command = COMMAND.match(job, at)
        if not command:
            inked = inked or job[at] > 0x20
            at += 1
            continue
        at = command.end()
        if command["image"]:
            size = 3 * int.from_bytes(command["image"][1:], "little")
            inked = inked or any(job[at:at + size])
            at += size
        elif command["feed"] or command["control"] in (b"\r", b"\n", b"\f"):
            count += inked
            inked = False
    return count


def compare_letters(scratch: Path) -> list[tuple[int, int]]:
    """The bytes and the passes of the Polish invoice, and of its twin in ASCII."""
    polish = polish_invoice()
    costs = []
    for text in (polish, polish.translate(str.maketrans("ąćęłńóśźżŁŚ", "acelnoszzLS"))):
        (scratch / "invoice.txt").write_text(text, encoding="utf-8")
        subprocess.run([str(PROGRAM), "render", "--driver", "compuprint_3046-escpk",
                        str(scratch / "invoice.txt"), "--output", str(scratch / "job.prn")],
                       check=True)
        job = (scratch / "job.prn").read_bytes()
        costs.append((len(job), text_passes(job)))
    return costs


def meets_target(ours: Cost, theirs: Cost) -> bool:
    return (ours.passes <= MOST_TRAVEL * theirs.passes
            and ours.travel <= MOST_TRAVEL * theirs.travel
            and ours.size <= MOST_BYTES * theirs.size)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pdf", nargs="?", type=Path)
    parser.add_argument("--media", default="na_letter_8.5x11in", help="the PDF's paper size")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        pdf = arguments.pdf or scratch / "invoice.pdf"
        if not arguments.pdf:
            make_invoice(pdf)
        ours, theirs = compare(pdf, arguments.media, scratch)
        polish, twin = compare_letters(scratch)

    print(f"{'':18}{'this driver':>12}{'gs lq850':>12}{'ratio':>8}")
    for label, one, other, digits in [("Bytes", ours.size, theirs.size, 0),
                                      ("Passes", ours.passes, theirs.passes, 0),
                                      ("Head travel, in", ours.travel, theirs.travel, 1),
                                      ("Time to render, s", ours.seconds, theirs.seconds, 3)]:
        ratio = f"{one / other:.2f}" if other else "-"
        print(f"{label:18}{one:12.{digits}f}{other:12.{digits}f}{ratio:>8}")
    print(f"\n{'Text invoice':18}{'Polish':>12}{'ASCII':>12}{'ratio':>8}")
    for label, drawn, plain in zip(["Bytes", "Passes"], polish, twin):
        print(f"{label:18}{drawn:12}{plain:12}{drawn / plain:8.2f}")
    letters_are_cheap = polish[1] <= MOST_PASSES_FOR_LETTERS * twin[1]
    return 0 if meets_target(ours, theirs) and letters_are_cheap else 1


if __name__ == "__main__":
    sys.exit(main())
