"""The CP-D80DW's sisters on USB, and printers that only their status can tell apart."""
import pytest

from harness.documents import number_on, photo
from usb.devices import queue_for, queues
from usb.test_gutenprint import BACKEND, backend


def test_a_printer_with_no_usb_serial_number_is_known_by_its_status_on_any_port(rig, server):
    left, right = (rig.plug("d80", serial="", query=f"speed=instant&serial={serial}")
                   for serial in ("LEFT", "RIGHT"))
    printer = queue_for(server, "serial=LEFT")
    queue_for(server, "serial=RIGHT")
    left.unplug()
    right.unplug()
    right.plug(port="1-1")
    left.plug(port="1-2")
    printer.print(photo(7))
    assert [number_on(sheet) for sheet in left.sheets()] == [7]
    assert right.sheets() == [] and len(queues(server)) == 2


def test_a_d707_prints_on_whichever_deck_has_the_size(rig, server):
    device = rig.plug("d707", query="speed=instant&upper-media=na_5x7_5x7in")
    printer = queue_for(server, "SN1")
    printer.print(photo(1), media="na_5x7_5x7in")
    printer.print(photo(2))
    assert len(device.sheets()) == 2


@pytest.mark.skipif(not BACKEND.exists(), reason="needs printer-driver-gutenprint")
@pytest.mark.parametrize("model, facts", [
    ("d70", ["CK-D768 (6x8)", "200/200"]),
    ("d707", ["Upper", "CK-D768 (6x8)", "200/200"]),
    ("k60", ["CK-K76R (6x8)", "320/320"]),
    ("kodak305", ["6R (6x8)", "320/320"]),
    ("ask300", ["(6x8)", "200/200"]),
])
def test_gutenprints_backend_reads_each_simulators_status(rig, model, facts):
    rig.plug(model)
    report = " ".join(backend(rig, "-s", BACKEND="mitsu70x").stderr.split())
    for fact in ("Idle", *facts):
        assert fact in report
