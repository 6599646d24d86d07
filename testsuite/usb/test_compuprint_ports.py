"""The Compuprint on each of its ports, added by hand."""
import pytest
from PIL import Image, ImageChops

from harness.program import wait_for
from usb.devices import message_of

DRIVER = "compuprint_3046-escpk"
INVOICE = "".join(f"{n:3} widgets, in boxes of ten {n * 7:9.2f}\n" for n in range(40)).encode()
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
    wait_for(lambda: "not taking data" in message_of(printer), "the cause")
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
