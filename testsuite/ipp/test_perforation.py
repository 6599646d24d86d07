"""Jobs of every kind, over IPP, LPD and port 9100, leave fanfold paper exactly on a perforation.

RIBBON_MIXED_JOBS=1000 makes this the whole check. The form is 22/6 in long, which is no whole
number of inches or millimetres, and the simulator keeps to that whatever a job tells it.
"""
import os
import random

import pytest
from PIL import Image, ImageOps

from harness import bar_codes, documents
from harness.legacy import LPD_PORT, RAW_PORT, Lpd, connect, is_open, send_raw
from harness.program import wait_for

JOBS = int(os.environ.get("RIBBON_MIXED_JOBS", 36))
DRIVER, FORM, LINES = "compuprint_3046-escpk", "custom_third_241.3x93.13mm", 22
SET_UP = b"\x1b@\x1bC" + bytes([LINES])
UEL = b"\x1b%-12345X"


def text(number):
    return bar_codes.text(number).encode()


def raw(number):
    return bar_codes.text(number).encode("cp437")


def page(number):
    image = Image.new("L", (285, 110), 255)
    image.paste(bar_codes.picture(number), (60, -40))
    return image


# How many forms each has, and what makes it from their numbers.
KINDS = {
    "text": (1, text),
    "text with a form feed": (1, lambda one: text(one) + b"\f"),
    "text that fills the form": (1, lambda one: text(one) + b"\r\n" * (LINES - 1) + b"\f"),
    "two forms of text": (2, lambda one, two: text(one) + b"\f" + text(two)),
    "raw": (2, lambda one, two: SET_UP + raw(one) + b"\f" + raw(two) + b"\f\x1b@"),
    "raw by line feeds": (1, lambda one: SET_UP + raw(one) + b"\r\n" * (LINES - 1)),
    "raw that sets no length": (1, lambda one: b"\x1b@" + raw(one) + b"\f"),
    "raw that leaves its settings": (1, lambda one: SET_UP + raw(one) + b"\f\x1b0\x0f\x1bl\x10"),
    "raw in PJL": (1, lambda one: UEL + b"@PJL JOB\r\n" + SET_UP + raw(one) + b"\f" + UEL),
    "PDF": (2, lambda one, two: documents.pdf([page(one), page(two)], dpi=30)),
    "PNG": (1, lambda one: documents.encoded(page(one), "PNG")),
}


def top_of_print(sheet):
    with Image.open(sheet) as image:
        return ImageOps.invert(image.convert("L")).getbbox()[1]


def add(server, name, **settings):
    return server.add(DRIVER, name, f"speed=instant&media={FORM}&form-length={LINES}/6in",
                      media_default=FORM, **settings)


@pytest.mark.timeout(300 + 2 * JOBS)
def test_mixed_jobs_end_on_a_perforation(start_server):
    server = start_server(lpd_port=LPD_PORT)
    printer = add(server, "forms", raw_port=RAW_PORT)
    wait_for(lambda: is_open(RAW_PORT), "the port")

    def stored(job):
        wait_for(lambda: printer.request("Get-Job-Attributes", job_id=job).status == "ok", "a job")

    def from_windows(document, job):
        Lpd("forms").print(document, size=0)
        stored(job)

    ways = [lambda document, job: printer.submit(document),
            lambda document, job: Lpd("forms").print(document),
            from_windows,
            lambda document, job: send_raw(document)]
    dice = random.Random(1)
    kinds = [kind for _ in range(0, JOBS, len(KINDS)) for kind in dice.sample([*KINDS], len(KINDS))]
    forms = []  # Each one's kind.
    for job, kind in enumerate(kinds[:JOBS], 1):
        count, make = KINDS[kind]
        dice.choice(ways)(make(*range(len(forms), len(forms) + count)), job)
        forms += [kind] * count
    # Where the next job lands shows where the paper stood at the end.
    with connect(RAW_PORT) as open_connection:
        open_connection.sendall(text(len(forms)) + b"\f")
        forms.append("text")
        stored(JOBS + 1)
    printer.wait(JOBS + 1, timeout=60 + JOBS)

    tops = {}
    for number, (kind, (count, make)) in enumerate(KINDS.items()):
        fresh = add(server, f"fresh{number}")
        fresh.print(make(*range(count)))
        tops[kind] = top_of_print(fresh.sheets()[0])
    assert printer.violations() == []
    assert [(bar_codes.read(sheet), top_of_print(sheet)) for sheet in printer.sheets()] == [
        (number, tops[kind]) for number, kind in enumerate(forms)]
