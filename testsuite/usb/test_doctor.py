"""devices and doctor: what is attached, why it cannot be opened, and the fix."""
import os
import shutil
import subprocess
import sys
from contextlib import contextmanager

import pytest

from harness.documents import photo
from harness.program import PROGRAM, copy_program, run, wait_for
from usb.devices import message_of, queue_for, wait_until_offline

HOLD = """
import ctypes, fcntl, os, struct, sys
ctypes.CDLL(None).prctl(15, sys.argv[1].encode())  # PR_SET_NAME
node = os.open(sys.argv[2], os.O_RDWR | os.O_NOCTTY)
if sys.argv[3] == "claim":
    fcntl.ioctl(node, 0x8108551b, struct.pack("II256s", 0, 0, b""))  # USBDEVFS_DISCONNECT_CLAIM
print(flush=True)
sys.stdin.read()
"""


@contextmanager
def held_by(rig, device, name, how="claim"):
    """A stand-in of that name claims the printer, or only opens it."""
    with subprocess.Popen([sys.executable, "-c", HOLD, name, device["place"], how],
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          env={**os.environ, **rig.environment}) as holder:
        assert holder.stdout.readline()
        wait_for(lambda: device["claimed"], "the claim")
        yield


def uris(listing):
    return [line for line in listing.stdout.splitlines() if not line.startswith(" ")]


def test_devices_lists_printers_and_ports_and_claims_none(rig, serve):
    server = serve(auto_add="false")
    devices = [rig.plug("cp760", serial="A&B \x1b[2J"), rig.plug("compuprint", serial="")]
    rig.plug("compuprint", port="parallel")
    rig.plug("compuprint", port="serial")
    listing = server.cli("devices")
    assert uris(listing) == ["ribbon-usb://04a9-31ab?serial=A%26B%20%3F%5B2J",
                             "ribbon-usb://1209-0001?port=1-2", "parallel:///dev/lp0",
                             "serial:///dev/ttyUSB0?baud=9600"]
    assert "Canon SELPHY CP760: driver canon_selphy-cp760" in listing.stdout
    assert [device["claims"] for device in devices] == [0, 0]


@pytest.mark.parametrize("holder, fix", [("ipp-usb", "systemctl mask --now ipp-usb"),
                                         ("gutenprint53+usb", "lpadmin -x"),
                                         ("booth", "booth")])
def test_a_held_printer_is_explained_and_its_job_waits(rig, serve, holder, fix):
    device = rig.plug("cp10")
    with held_by(rig, device, holder):
        server = serve()
        printer = queue_for(server, "SN1")
        job = printer.submit(photo())
        wait_for(lambda: "Another program" in message_of(printer), "the cause")
        assert fix in server.cli("devices").stdout
        assert fix in server.cli("doctor", check=False).stdout.split("Problems:")[1]
    printer.wait(job)


def test_cups_is_named_even_while_our_server_tries_for_the_printer(rig):
    device = rig.plug("cp10")
    with held_by(rig, device, "gutenprint53+usb"), held_by(rig, device, PROGRAM.name, "open"):
        assert "lpadmin -x" in run("devices", env=rig.environment).stdout


def test_a_forbidden_printer_is_listed_with_the_group_to_join(rig):
    device = rig.plug("cp760")
    node = (rig.root / device["place"].lstrip("/")).resolve()
    shutil.chown(node, group="lp")
    node.chmod(0o660)
    program = copy_program(rig.temporary)
    for folder in (rig.temporary, rig.root):
        os.chmod(folder, 0o755)
    result = subprocess.run([program, "doctor"], user="nobody", group="nogroup", extra_groups=[],
                            env={**rig.environment, "RUNTIME_DIRECTORY": rig.temporary,
                                 "DBUS_SYSTEM_BUS_ADDRESS": "unix:path=/nonexistent"},
                            capture_output=True, text=True, timeout=60)
    assert result.returncode == 1
    assert "ribbon-usb://04a9-31ab?serial=SN1" in result.stdout
    assert "usermod -aG lp" in result.stdout and "No server answers" in result.stdout


def test_a_printer_that_udev_has_not_reached_is_not_called_forbidden(rig):
    device = rig.plug("cp760")
    (rig.root / device["place"].lstrip("/")).resolve().chmod(0o600)
    program = copy_program(rig.temporary)
    for folder in (rig.temporary, rig.root):
        os.chmod(folder, 0o755)

    def listing():
        script = 'mount --bind "$0/run" /run && exec setpriv --reuid=nobody "$@"'
        variables = [f"{name}={value}" for name, value in rig.environment.items()]
        return subprocess.check_output(["unshare", "--mount", "sh", "-c", script, rig.root,
                                        "env", *variables, program, "devices"], text=True)
    shutil.rmtree(database := rig.root / "run/udev/data", ignore_errors=True)
    database.mkdir(parents=True)
    assert "being set up" in listing() and "No permission" not in listing()
    number = subprocess.check_output(["stat", "-L", "-c", "%Hr:%Lr", device["place"]], text=True,
                                     env=rig.environment).strip()
    (database / f"c{number}").touch()
    assert "No permission" in listing()


def test_without_avahi_doctor_says_so_and_a_network_search_is_harmless(server):
    assert "install avahi-daemon" in server.cli("doctor", check=False).stdout
    assert "was not searched" in server.cli("devices", "-o", "network=true").stderr


def test_doctor_is_content_until_a_printer_goes(rig, serve, avahi):
    device = rig.plug("cp10")
    server = serve(environment=avahi.environment)
    printer = queue_for(server, "SN1")
    wait_for(lambda: device["claimed"], "the claim")
    assert "Nothing is wrong." in server.cli("doctor").stdout
    device.unplug()
    wait_until_offline(printer)
    result = server.cli("doctor", check=False)
    assert result.returncode == 1 and "check its" in result.stdout.split("Problems:")[1]


def test_the_network_is_searched_only_on_request(serve, avahi):
    server = serve(environment=avahi.environment)
    with avahi.running("avahi-publish", "-s", "Stores", "_pdl-datastream._tcp", "9100") as printer:
        assert "Established" in printer.stdout.readline()
        assert uris(server.cli("devices")) == []
        assert uris(server.cli("devices", "-o", "network=true")) == ["socket://bench.local:9100"]
