"""doctor on what surrounds the server: other printing software, the kernel, codecs and TLS."""
import configparser
import grp
import os
import shutil
import socket
import socketserver
import stat
import subprocess
import threading
from collections import namedtuple
from fnmatch import fnmatch

import pytest

from harness.heic import without_hevc_codec
from harness.program import PROGRAM, ROOT

IPP_USB = "usr/lib/udev/rules.d/71-ipp-usb.rules"
OUR_QUIRKS = "usr/share/ipp-usb/quirks/ribbon-printer-app.conf"
DESKTOP = "usr/lib/udev/rules.d/70-printers.rules"
OUR_RULES = "usr/lib/udev/rules.d/72-ribbon-printer-app.rules"

Report = namedtuple("Report", "notes problems")


def doctor(environment, before=()):
    output = subprocess.run([*before, PROGRAM, "doctor"], env=environment, capture_output=True,
                            text=True, timeout=120).stdout
    rest, problems = output.split("\nProblems:\n")  # There is no Avahi.
    return Report(rest.partition("\nNotes:\n")[2], problems)


@pytest.fixture
def doctor_with(rig, tmp_path_factory):
    """doctor_with(files) runs it with those files, and without the others named above."""
    def run(files):
        layer = tmp_path_factory.mktemp("layer")
        for name in {IPP_USB, OUR_QUIRKS, DESKTOP, OUR_RULES, "etc/cups/printers.conf", *files}:
            (layer / name).parent.mkdir(parents=True, exist_ok=True)
            if name in files:
                (layer / name).write_text(files[name])
            else:
                os.mknod(layer / name, stat.S_IFCHR)  # To overlayfs, a file that was deleted.
        script = 'for f in usr etc; do mount -t overlay -o "lowerdir=$0/$f:/$f" none /$f; done'
        return doctor({"PATH": os.environ["PATH"], "RUNTIME_DIRECTORY": str(layer),
                       "DBUS_SYSTEM_BUS_ADDRESS": "unix:path=/nonexistent"},
                      ["unshare", "--mount", "sh", "-ec", script + '; exec env "$@"', layer,
                       *(f"{name}={value}" for name, value in rig.environment.items())])
    return run


@pytest.mark.parametrize("neighbour, ours, name, harmless, harmed", [
    (IPP_USB, OUR_QUIRKS, "ipp-usb", "cp760", "cp1300"),
    (DESKTOP, OUR_RULES, "system-config-printer-udev", "compuprint", "cp760"),
])
def test_a_neighbour_is_a_problem_with_a_printer_that_it_harms_until_our_file_is_there(
        rig, doctor_with, neighbour, ours, name, harmless, harmed):
    rig.plug(harmless)
    report = doctor_with({neighbour: ""})
    assert name in report.notes and name not in report.problems
    rig.plug(harmed)
    assert name in doctor_with({neighbour: ""}).problems
    assert name not in "".join(doctor_with({neighbour: "", ours: ""}))
    assert name not in "".join(doctor_with({}))


def test_the_cups_queues_that_use_our_printers_directly_are_named(rig, doctor_with):
    rig.plug("cp10")
    rig.plug("d80")
    uris = {"plain": "usb://Canon/CP-10?serial=SN1", "gp": "gutenprint53+usb://canon-cp10/SN1",
            "d80": "gutenprint53+usb://mitsubishi-d80dw/SN2", "bare": "usb://MITSUBISHI/CPD80D",
            "cp100": "usb://Canon/CP-100", "other": "usb://Acme/CP10", "odd": "usb:",
            "through-us": "ipp://canon-cp10/ipp/print"}
    problems = doctor_with({"etc/cups/printers.conf": "".join(
        f"<Printer {name}>\nDeviceURI {uri}\n</Printer>\n" for name, uri in uris.items())}).problems
    assert [name for name in uris if f'"{name}"' in problems] == ["plain", "gp", "d80", "bare"]


def test_a_parallel_port_without_its_module_is_explained(rig, server):
    assert "modprobe" not in "".join(doctor(server.environment))
    (rig.root / "sys/bus/parport/devices/parport0").mkdir(parents=True)
    assert "modprobe lp" in doctor(server.environment).notes
    server.add("compuprint_3046-escpk", device="parallel:///dev/lp0")
    assert "modprobe lp" in doctor(server.environment).problems
    (rig.root / "sys/class/printer").mkdir(parents=True)
    assert "modprobe" not in "".join(doctor(server.environment))


def test_wifi_power_saving_is_a_problem(rig, server, tmp_path):
    (rig.root / "sys/class/net/wlan0/phy80211").mkdir(parents=True)
    (rig.root / "sys/class/net/eth0").mkdir()
    environment = {**server.environment, "PATH": f"{tmp_path}:{os.environ['PATH']}"}
    for state, named in (("on", 1), ("off", 0)):
        (tmp_path / "iw").write_text(
            f'#!/bin/sh\n[ "$1 $3 $4" = "dev get power_save" ] && echo "Power save: {state}"\n')
        (tmp_path / "iw").chmod(0o755)
        problems = doctor(environment).problems
        assert problems.count("power saving") == problems.count("is on for wlan0") == named


def test_a_serial_port_of_a_group_that_the_server_is_not_in_is_named(server):
    controller, port = os.openpty()
    with open(controller), open(port):
        os.fchown(port, 0, grp.getgrnam("plugdev").gr_gid)
        server.add("compuprint_3046-escpk", device=f"serial://{os.ttyname(port)}?baud=9600")
        assert "plugdev" not in doctor(server.environment).problems
        (socket_file,) = server.runtime.glob("*.sock")
        shutil.chown(socket_file, "nobody")
        assert "usermod -aG plugdev nobody" in doctor(server.environment).problems


def test_ipp_usb_is_told_to_leave_each_selphy_that_it_would_take():
    sections = configparser.ConfigParser()
    sections.read(ROOT / "data/ipp-usb-quirks.conf")
    for model in ("CP1200", "CP1300", "CP1500"):
        assert any(fnmatch(f"Canon SELPHY {model}", name) and sections[name].getboolean("blacklist")
                   for name in sections.sections()), model


def test_a_missing_heic_codec_is_named_with_its_package(start_server):
    environment = start_server().environment
    hide, package = without_hevc_codec()
    assert package in doctor(environment, hide).problems
    assert "HEIC" not in doctor(environment).problems


def test_the_last_resort_is_a_problem(start_server):
    assert "last-resort=true" in doctor(start_server(last_resort="true").environment).problems


def test_a_server_that_fails_the_tls_handshake_is_found_out(start_server):
    server = start_server()
    assert "TLS" not in doctor(server.environment).problems
    (path,) = server.runtime.glob("*.sock")
    real = path.rename(server.runtime / "real")

    def pump(source, target):
        while data := source.recv(65536):
            target.sendall(data)
        target.shutdown(socket.SHUT_WR)

    class AllButTls(socketserver.BaseRequestHandler):
        def handle(self):
            if self.request.recv(1, socket.MSG_PEEK) in (b"", b"\x16"):
                return
            with socket.socket(socket.AF_UNIX) as upstream:
                upstream.connect(str(real))
                (replies := threading.Thread(target=pump, args=(upstream, self.request))).start()
                pump(self.request, upstream)
                replies.join()

    with socketserver.ThreadingUnixStreamServer(str(path), AllButTls) as proxy:
        threading.Thread(target=proxy.serve_forever, args=(0.01,)).start()
        try:
            problems = doctor(server.environment).problems
        finally:
            proxy.shutdown()
    assert "TLS handshake fails" in problems and "web pages" not in problems
