"""The unmodified server, through libusb, to each kind of printer, and with the cable at fault."""
import time

import pytest

from harness.documents import number_on, photo
from harness.program import wait_for
from usb.devices import MODELS, message_of, queue_for, queues, wait_until_offline

# test_dnp.py has the Citizens that only their maker's name tells from a DNP.
PHOTO_PRINTERS = [model for model in MODELS if model not in ("compuprint", "cy", "cy02")]
# The bytes in one plane of the usual medium, near enough to aim at the middle of each.
PLANE = {"cp10": 662 * 1040, "es3": 1232 * 1808, "cp760": 1232 * 1808, "cp1300": 1248 * 1872,
         "d80": 1864 * 1228 * 2}


def test_each_family_is_added_with_its_driver_and_prints(rig, serve):
    devices = [rig.plug(model, serial=f"{model}-X") for model in PHOTO_PRINTERS]
    server = serve()
    assert len(queues(server)) == len(devices)
    printers = [queue_for(server, f"={model}-X") for model in PHOTO_PRINTERS]
    jobs = [printer.submit(photo(0x555 + n % 9 + n // 9 * 16))
            for n, printer in enumerate(printers)]
    for n, (device, printer, job) in enumerate(zip(devices, printers, jobs)):
        assert printer.attributes()["smi55357-driver"] == device.driver
        printer.wait(job)
        assert [number_on(sheet) for sheet in device.sheets()] == [0x555 + n % 9 + n // 9 * 16]
        assert device["empty_writes"] == 0


@pytest.mark.parametrize("model", PLANE)
def test_unplugging_during_each_plane_prints_the_sheet_once(rig, server, model):
    device = rig.plug(model)
    printer = queue_for(server, "SN1")
    for plane, status in enumerate(["ESHUTDOWN", "EPROTO", "ESHUTDOWN"]):
        device.set(unplug_at=device["bytes"] + PLANE[model] * (2 * plane + 1) // 2,
                   unplug_status=status)
        job = printer.submit(photo(0x555 + plane))
        wait_for(lambda: not device["place"], "the cable to be pulled")
        wait_until_offline(printer)
        assert len(device.sheets()) == plane
        device.plug(port=f"1-{plane + 2}")
        printer.wait(job)
    assert [number_on(sheet) for sheet in device.sheets()] == [0x555, 0x556, 0x557]


def test_a_printer_that_is_switched_off_in_mid_sheet_prints_it_once_it_is_on(rig, server):
    device = rig.plug("cp10", unplug_at=PLANE["cp10"] * 3 // 2, cut="power-off")
    printer = queue_for(server, "SN1")
    job = printer.submit(photo(3))
    wait_for(lambda: not device["place"], "the power cut")
    device.plug()
    printer.wait(job)
    assert [number_on(sheet) for sheet in device.sheets()] == [3]


def test_a_sheet_that_came_out_while_its_printer_changed_ports_is_not_printed_again(rig, server):
    device = rig.plug("cp10", serial="", query="speed=50")
    printer = queue_for(server, "port=1-1")
    printer.print(photo(1))
    device.set(unplug_at=2 * device["bytes"])
    job = printer.submit(photo(2))
    wait_for(lambda: not device["place"], "the cable to be pulled")
    device.plug(port="1-2")
    printer.wait(job)
    assert [number_on(sheet) for sheet in device.sheets()] == [1, 2]


def test_a_sheet_that_came_out_while_the_server_was_dead_is_not_printed_again(rig, server):
    device = rig.plug("cp10")
    printer = queue_for(server, "SN1")
    printer.print(photo(1))
    device.set(unplug_at=2 * device["bytes"])
    job = printer.submit(photo(2))
    wait_for(lambda: not device["place"], "the cable to be pulled")
    wait_until_offline(printer)
    server.kill()
    device.plug()
    server.start()
    printer.wait(job)
    assert [number_on(sheet) for sheet in device.sheets()] == [1, 2]


@pytest.mark.parametrize("serial_number", ["", "0000"], ids=["none", "shared-with-a-twin"])
def test_a_kill_after_a_change_of_port_does_not_print_the_sheet_again(rig, server, serial_number):
    device = rig.plug("cp10", serial=serial_number)
    queue_for(server, "04a9-304a")
    rig.plug("cp10", serial=serial_number)
    queue_for(server, "port=1-2")
    printer = queue_for(server, "port=1-1")
    device.unplug()
    device.plug(port="1-9")
    queue_for(server, "port=1-9").print(photo(1))
    device.set(unplug_at=2 * device["bytes"])
    job = printer.submit(photo(2))
    wait_for(lambda: not device["place"], "the cable to be pulled")
    wait_until_offline(printer)
    server.kill()
    device.plug(port="1-8")
    server.start()
    printer.wait(job)
    assert [number_on(sheet) for sheet in device.sheets()] == [1, 2]


def test_a_transfer_that_the_printer_holds_up_is_not_cancelled(rig, server):
    device = rig.plug("cp10", freeze_at=100_000)
    printer = queue_for(server, "SN1")
    job = printer.submit(photo(7))
    wait_for(lambda: device["bytes"] == 100_000, "the printer to stop taking data")
    time.sleep(2)
    device.set(freeze_at="")
    printer.wait(job)
    assert [number_on(sheet) for sheet in device.sheets()] == [7]
    assert device["cancelled_transfers"] == 0


def test_a_device_id_gets_five_seconds_and_is_asked_for_again(rig, server):
    plugged = time.monotonic()
    device = rig.plug("cp10", serial="", device_id="SERN:LATE;", control="silent")
    wait_for(lambda: device["cancelled_transfers"], "the request to time out")
    assert time.monotonic() - plugged > 4.9
    device.set(control="")
    queue_for(server, "serial=LATE")
    assert len(queues(server)) == 1


def test_stalls_are_cleared_and_the_plane_goes_on_where_it_stopped(rig, server):
    device = rig.plug("cp10", stall_at=100_000, stalls=3)
    queue_for(server, "SN1").print(photo(7))
    assert [number_on(sheet) for sheet in device.sheets()] == [7]
    assert (device["halts_cleared"], device["claims"]) == (3, 1)


def test_endless_stalls_are_reported_and_keep_the_job(rig, server):
    device = rig.plug("cp10", stall_at=0)
    printer = queue_for(server, "SN1")
    job = printer.submit(photo(7))
    wait_for(lambda: "keeps refusing USB transfers" in message_of(printer), "the cause")
    device.set(stall_at="")
    printer.wait(job)
    assert [number_on(sheet) for sheet in device.sheets()] == [7]


@pytest.mark.parametrize("trouble", ["unplug_at", "freeze_at"])
@pytest.mark.parametrize("model, offset", [
    ("cp10", 100_000), ("cp1300", 100_000), ("d80", 100_000), ("compuprint", 200),
    ("cp10", 24 + PLANE["cp10"]),  # Between two planes, where a status is awaited.
    ("d80", 0),
])
def test_cancel_and_shutdown_do_not_wait_for_a_printer_in_trouble(
        rig, serve, model, offset, trouble, stopwatch):
    server = serve(auto_add="false")
    how = "stalled" if "freeze" in trouble else "unplugged"

    def job_in_trouble():
        device = rig.plug(model)
        usb = MODELS[model][1].replace(":", "-")
        printer = server.add(device.driver, device.name,
                             device=f"ribbon-usb://{usb}?serial=SN{len(rig.devices)}")
        wait_for(lambda: device["claimed"], "the claim")
        device.set(**{trouble: (mark := device["bytes"] + offset)})
        job = printer.submit(photo(0x888))
        wait_for(lambda: device["bytes"] >= mark, "the trouble")
        return printer, job

    printer, job = job_in_trouble()
    with stopwatch(f"Cancel, with the printer {how}"):
        printer.do("Cancel-Job", job_id=job)
        printer.wait(job, "canceled")

    printer, job = job_in_trouble()
    waits_for_form = model == "compuprint" and how == "stalled"
    with stopwatch(f"Shutdown, with {'a form' if waits_for_form else 'the printer'} {how}"):
        server.stop()
    server.start()
    assert printer.state(job) in ("pending", "processing")


def test_the_wire_trace_has_the_exchange_and_not_the_picture(rig, serve):
    rig.plug("cp10")
    server = serve(wire_trace="true")
    queue_for(server, "SN1").print(photo(0xaaa))
    trace = [line.split("SN1] ")[1] for line in server.log().splitlines() if "SN1] " in line]
    assert "> 40 00 00 00 00 00 00 00 00 00 00 00" in trace
    assert trace.count(f"> {PLANE['cp10'] + 12} bytes of data") == 3
    assert len(trace) < 40 and max(map(len, trace)) < 60, trace
