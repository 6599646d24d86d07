"""The Compuprint on each of its ports, added by hand."""
import os
import random
import time

import pytest
from PIL import Image, ImageChops

from harness import documents
from harness.program import wait_for
from usb.devices import message_of

DRIVER = "compuprint_3046-escpk"
INVOICE = "".join(f"{n:3} widgets, in boxes of ten {n * 7:9.2f}\n" for n in range(40)).encode()
STOPS = int(os.environ.get("RIBBON_STOPS", 3))
PORTS = {
    "usb": ({}, "ribbon-usb://1209-0001"),
    "parallel": ({"port": "parallel"}, "parallel://{}"),
    "xonxoff": ({"port": "serial", "flow": "xonxoff"}, "serial://{}?baud=19200"),
    "dsr": ({"port": "serial"}, "serial://{}?baud=115200&flow=dsr"),
    "tcp": ({"port": "tcp"}, "socket://{}"),
}


def connect(rig, server, port):
    settings, uri = PORTS[port]
    device = rig.plug("compuprint", **settings)
    return device, server.add(DRIVER, device=uri.format(device["place"]))


def assert_same_as_without_a_cable(server, device):
    direct = server.add(DRIVER, "direct")
    direct.print(INVOICE, "text/plain")
    (expected,), (sheet,) = direct.sheets(), device.wait_for_sheets(1)
    assert ImageChops.difference(Image.open(expected), Image.open(sheet)).getbbox() is None


@pytest.mark.parametrize("port", PORTS)
def test_a_form_arrives_whole_past_a_pause_in_reading(rig, server, port):
    device, printer = connect(rig, server, port)
    device.set(freeze_at=300)
    job = printer.submit(INVOICE, "text/plain")
    wait_for(lambda: device["bytes"] == 300, "the pause")
    device.set(freeze_at="")
    printer.wait(job)
    assert_same_as_without_a_cable(server, device)


@pytest.mark.parametrize("port", ["usb", "parallel"])
def test_the_status_lines_show_paper_out_and_the_job_waits(rig, server, port):
    device, printer = connect(rig, server, port)
    device.fault("paper-out")
    wait_for(lambda: "Out of paper" in message_of(printer), "the cause")
    job = printer.submit(INVOICE, "text/plain")
    assert device.sheets() == []
    device.fault(None)
    printer.wait(job)
    assert len(device.wait_for_sheets(1)) == 1


@pytest.mark.parametrize("port", ["parallel", "xonxoff", "dsr", "tcp"])
def test_a_printer_that_stops_reading_is_waited_for_visibly_and_cancel_works(
        rig, server, port, stopwatch):
    device, printer = connect(rig, server, port)
    device.set(freeze_at=100)
    job = printer.submit(INVOICE, "text/plain", copies=99)
    wait_for(lambda: "busy" in message_of(printer), "the cause")
    with stopwatch("Cancel, with the printer stalled"):
        printer.do("Cancel-Job", job_id=job)
        printer.wait(job, "canceled")
    if port == "dsr":
        assert 0 < device["backlog"] < 1000


def test_a_network_printer_is_left_free_between_jobs(rig, server):
    device, printer = connect(rig, server, "tcp")
    printer.print(INVOICE, "text/plain")
    wait_for(lambda: not device["claimed"], "the connection to close")
    assert device["opens"] == 1


@pytest.mark.parametrize("port", ["usb", "parallel"])
def test_status_lines_can_be_ignored(rig, server, port):
    settings, uri = PORTS[port]
    device = rig.plug("compuprint", **settings)
    printer = server.add(DRIVER, device=uri.format(device["place"]) + "?status=ignore")
    device.fault("paper-out")
    job = printer.submit(INVOICE, "text/plain")
    wait_for(lambda: "busy" in message_of(printer), "the wait")
    assert printer.reasons() == ["none"]
    device.fault(None)
    printer.wait(job)


def cheques(number):
    """Three short forms: as text, as graphics or as a raw job, in turn."""
    forms = [f"Cheque {number}.{form} ".ljust(70, "*") + "\r\n" for form in range(3)]
    if number % 3 == 0:
        return "\f".join(form * 6 for form in forms).encode(), "text/plain"
    if number % 3 == 1:
        job = "\x1b@\x1bx\1\x1bC\x0c" + "".join(form * 6 + "\f" for form in forms)
        return job.encode(), "application/octet-stream"
    pages = [Image.new("L", (1530, 360), 255) for _ in forms]
    for form, page in enumerate(pages):
        page.paste(0, (100, 40, 300 + number + 20 * form, 110))
    return documents.pdf(pages, dpi=180), "application/pdf"


@pytest.mark.timeout(300 + 30 * STOPS)
@pytest.mark.parametrize("port, uri", [("xonxoff", "serial://{}?baud=9600"),
                                       ("tcp", "socket://{}")], ids=["serial", "tcp"])
def test_pauses_and_shutdowns_spoil_and_repeat_no_form(rig, server, port, uri):
    """RIBBON_STOPS=100 makes this the whole check, at the printer's real speed."""
    form = "custom_cheque_8.5x2in"
    device = rig.plug("compuprint", f"speed={1 if STOPS > 3 else 4}&buffer=512&media={form}",
                      **PORTS[port][0])
    printer = server.add(DRIVER, device=uri.format(device["place"]), media_default=form)
    chance, jobs = random.Random(17), []
    for stop in range(STOPS):
        while len(jobs) < 3 or len(printer.jobs("not-completed")) < 2:
            jobs.append(printer.submit(*cheques(len(jobs))))
        before, more = device["bytes"], chance.randrange(1, 600)
        wait_for(lambda: device["bytes"] >= before + more or not printer.jobs("not-completed"),
                 "some printing", timeout=120)
        if stop % 2 == 0:
            printer.do("Pause-Printer")
            wait_for(lambda: "paused" in printer.reasons(), "the pause", timeout=120)
            time.sleep(chance.random() / 2)
            printer.do("Resume-Printer")
        else:
            server.stop()
            server.start()
    printer.wait(jobs[-1], timeout=300)

    direct = server.add(DRIVER, "direct", f"speed=instant&media={form}", media_default=form)
    for number in range(len(jobs)):
        direct.print(*cheques(number))
    wait_for(lambda: len(device.sheets()) >= 3 * len(jobs), "the last form", timeout=300)
    assert device["overruns"] == 0 and device.violations() == []
    assert ([sheet.read_bytes() for sheet in device.sheets()]
            == [sheet.read_bytes() for sheet in direct.sheets()])
