"""DNP and Citizen printers on USB, with our server and with Gutenprint's backend."""
import pytest

from harness.documents import number_on, photo
from harness.program import render, wait_for
from usb.devices import queue_for, queues, wait_until_offline
from usb.test_gutenprint import BACKEND, backend


def test_twins_are_told_apart_by_their_maker_and_firmware(rig, server):
    rig.plug("rx1", serial="", query="speed=instant&serial=RX1", manufacturer="Dai Nippon Printing")
    rig.plug("cy", manufacturer="CITIZEN SYSTEMS")
    rig.plug("cy02", manufacturer="CITIZEN SYSTEMS")
    rig.plug("cx02")
    wait_for(lambda: len(queues(server)) == 4, "four queues")
    assert sorted(queues(server)) == ["Citizen CX-02", "Citizen CY", "Citizen CY-02", "DNP DS-RX1"]
    printer = queue_for(server, "serial=RX1")
    wait_for(lambda: "700" in str(printer.attributes().get("printer-supply")), "the count")
    assert printer.attributes().all("media-ready") == [
        "na_index-4x6_4x6in", "oe_photo-strip_2x6in"]


def test_a_print_that_came_out_while_the_server_was_dead_is_not_printed_again(rig, server):
    device = rig.plug("rx1", query="speed=6")
    printer = queue_for(server, "SN1")
    job = printer.submit(photo(5))
    wait_for(lambda: device["bytes"] > 7_150_000, "the whole job")
    device.unplug()
    wait_until_offline(printer)
    server.kill()
    device.plug(port="1-4")
    server.start()
    printer.wait(job)
    assert [number_on(sheet) for sheet in device.sheets()] == [5]


@pytest.mark.skipif(not BACKEND.exists(), reason="needs printer-driver-gutenprint")
@pytest.mark.parametrize("model", ["ds40", "rx1", "ds620", "ds820", "qw410"])
def test_gutenprints_backend_prints_on_the_simulator(rig, model, tmp_path):
    # The backend looks once a second, and waits for ever unless it has seen the printer busy.
    device = rig.plug(model, query="speed=2", manufacturer="Dai Nippon Printing")
    (tmp_path / "photo.jpg").write_bytes(photo(0x48c))
    render(device.driver, tmp_path / "photo.jpg", tmp_path / "job",
           **{"media": "oe_photo_4x8in"} if model == "ds820" else {})
    result = backend(rig, tmp_path / "job", BACKEND="dnp_citizen")
    assert result.returncode == 0, result.stderr
    assert [number_on(sheet) for sheet in device.wait_for_sheets(1)] == [0x48c]
