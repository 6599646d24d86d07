"""Queues come with their printers, follow them, and stay with them."""
import os
import re
from pathlib import Path

import pytest

from harness.documents import number_on, photo
from harness.program import run, wait_for
from usb.devices import queue_for, queues, wait_until_offline

CP10 = "ribbon-usb://04a9-304a"


def settle(rig, server):
    """The server has dealt with every printer so far once it has added a later one."""
    rig.plug("es1", serial=(serial := f"LATER{len(rig.devices)}."))
    queue_for(server, serial)
    return {name: uri for name, uri in queues(server).items() if "LATER" not in uri}


def test_a_printer_is_advertised_when_it_is_plugged_in(rig, serve, avahi, stopwatch):
    serve(environment=avahi.environment)
    with avahi.running("timeout", "60", "avahi-browse", "--parsable", "_ipp._tcp") as browser:
        with stopwatch("From plugging in until Avahi shows the queue"):
            rig.plug("cp760")
            while "SELPHY\\032CP760" not in (line := browser.stdout.readline()):
                assert line, "no advert came"


@pytest.mark.parametrize("first, second", [
    ({"serial": "A"}, {"serial": "B"}),
    ({"serial": "A", "sysfs_serial": "no"}, {"serial": "B", "sysfs_serial": "no"}),
    ({"serial": "", "device_id": "SERN:A;"}, {"serial": "", "device_id": "SERN:B;"}),
], ids=["from-the-kernel", "from-the-printer", "from-the-device-id"])
def test_two_of_a_model_keep_their_jobs_when_their_ports_are_swapped(rig, server, first, second):
    a, b = rig.plug("cp10", **first), rig.plug("cp10", **second)
    printers = [queue_for(server, "serial=A"), queue_for(server, "serial=B")]
    a.unplug()
    b.unplug()
    for printer in printers:
        wait_until_offline(printer)
    jobs = [printer.submit(photo(n + 1)) for n, printer in enumerate(printers)]
    b.plug(port="1-1")
    a.plug(port="1-2")
    for printer, job in zip(printers, jobs):
        printer.wait(job)
    assert [[number_on(sheet) for sheet in one.sheets()] for one in (a, b)] == [[1], [2]]
    assert sorted(queues(server)) == ["Canon SELPHY CP-10", "Canon SELPHY CP-10 2"]


@pytest.mark.parametrize("serial", ["", "0000"], ids=["no-serial-number", "the-same-one"])
def test_two_that_only_their_ports_tell_apart_do_not_swap(rig, server, serial):
    a = rig.plug("cp10", serial=serial)
    printer = queue_for(server, CP10)
    b = rig.plug("cp10", serial=serial)
    queue_for(server, "port=1-2")
    a.unplug()
    wait_until_offline(printer)
    job = printer.submit(photo(1))
    server.stop()
    server.start()
    a.plug(port="1-9")
    printer.wait(job)
    assert (len(a.sheets()), len(b.sheets())) == (1, 0)
    assert [uri.split("port=")[1] for uri in queues(server).values()] == ["1-9", "1-2"]


@pytest.mark.parametrize("serial", ["A", ""], ids=["serial-number", "none"])
def test_a_deleted_queue_stays_away_until_autoadd(rig, server, serial):
    device = rig.plug("cp10", serial=serial)
    printer = queue_for(server, CP10)
    wait_for(lambda: device["claimed"], "the claim")
    server.cli("delete", "-d", printer.name)
    assert settle(rig, server) == {}
    assert (device["claimed"], device["kernel_driver"]) == (0, 1)
    server.stop()
    server.start()
    assert settle(rig, server) == {}
    assert '"autoadd" makes one' in server.cli("doctor", check=False).stdout

    assert 'Added "Canon SELPHY CP-10"' in server.cli("autoadd").stdout
    assert "Added" not in server.cli("autoadd").stdout
    assert list(settle(rig, server)) == ["Canon SELPHY CP-10"]


def test_an_unknown_product_id_is_matched_by_its_device_id(rig, server):
    rig.plug("cp760", usb="04a9:fff0", device_id="MFG:Canon;CMD:Raster3;MDL:CP760;CLS:PRINTER;")
    assert queue_for(server, "04a9-fff0").attributes()["smi55357-driver"] == "canon_selphy-cp760"


def test_other_devices_are_left_alone_and_ours_are_given_back(rig, server):
    laser = rig.plug("compuprint", device_id="MFG:Acme;MDL:Laser;")
    disk = rig.plug("compuprint", usb="1209:0002", interface_class=8)
    ours = rig.plug("cp10")
    server.add("canon_selphy-cp10", "absent", device=f"{CP10}?serial=ELSEWHERE")
    queue_for(server, "SN3").print(photo())
    assert sorted(queues(server)) == ["Canon SELPHY CP-10", "absent"]
    assert (laser["claims"], laser["kernel_driver"], laser["control_requests"]) == (0, 1, 1)
    assert disk["opens"] == 0

    mistake = server.add("compuprint_3046-escpk", "mistake", device="ribbon-usb://1209-0002")
    wait_until_offline(mistake)
    assert (disk["claims"], disk["kernel_driver"]) == (0, 1)

    assert (ours["claims"], ours["kernel_driver"]) == (1, 0)
    server.stop()
    assert (ours["claimed"], ours["kernel_driver"]) == (0, 1)


def with_leak_checker(environment, suppressions):
    if "libasan" in environment["LD_PRELOAD"]:
        return {}
    checked = {"LD_PRELOAD": "liblsan.so.0 " + environment["LD_PRELOAD"]}
    probe = run("--version", check=False, env=checked)
    if probe.returncode != 0 or probe.stderr:
        pytest.skip("LeakSanitizer does not run here")
    return {**checked, "LSAN_OPTIONS": f"suppressions={suppressions}"}


def test_a_hundred_pluggings_leak_no_thread_descriptor_or_memory(rig, serve, tmp_path):
    devices = [rig.plug("cp10") for _ in range(20)]
    (tmp_path / "counted").write_text("leak:libusb-1.0.so\n")
    server = serve(environment=with_leak_checker(rig.environment, tmp_path / "counted"))
    process = Path(f"/proc/{server.process.pid}")

    def usage():
        wait_for(lambda: all(device["claimed"] for device in devices), "the claims")
        return len(os.listdir(process / "task")), len(os.listdir(process / "fd"))

    before = usage()
    for _ in range(5):
        for device in devices:
            device.unplug()
        for device in devices:
            device.plug()
        usage()
    wait_for(lambda: all(now <= then for now, then in zip(usage(), before)), f"{before} again")
    assert len(queues(server)) == len(devices)
    server.stop()  # The leak checker gives its verdict in the exit status.
    # libusb loses its record of a device that is unplugged while libusb_init() runs. A leak of ours
    # would come with every plugging.
    counted = re.search(r"(\d+) +\d+ libusb-1.0.so", server.log())
    assert not counted or int(counted[1]) < 100
