"""Simulated printers on real-looking ports, served by usb-rig."""
import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from harness import ipp
from harness.program import BUILD, preloading, wait_for
from harness.server import Printer

# From the printers' USB descriptors, and not from the drivers' tables: a slip there must show.
MODELS = {
    "es1": ("canon_selphy-es1", "04a9:3141"),
    "es2": ("canon_selphy-es2", "04a9:3185"),
    "es3": ("canon_selphy-es3", "04a9:31af"),
    "es40": ("canon_selphy-es40", "04a9:31ee"),
    "cp10": ("canon_selphy-cp10", "04a9:304a"),
    "cp760": ("canon_selphy-cp760", "04a9:31ab"),
    "cp790": ("canon_selphy-cp790", "04a9:31e7"),
    "cp900": ("canon_selphy-cp900", "04a9:3255"),
    "cp1300": ("canon_selphy-cp1300", "04a9:32db"),
    "d80": ("mitsubishi_cp-d80dw", "06d3:3b36"),
    "d70": ("mitsubishi_cp-d70dw", "06d3:3b30"),
    "d707": ("mitsubishi_cp-d707dw", "06d3:3b30"),
    "k60": ("mitsubishi_cp-k60dw-s", "06d3:3b31"),
    "kodak305": ("kodak_305", "040a:404f"),
    "ask300": ("fujifilm_ask-300", "04cb:5006"),
    "ds40": ("dnp_ds40", "1343:0003"),
    "rx1": ("dnp_ds-rx1", "1343:0005"),
    "ds620": ("dnp_ds620", "1452:8b01"),
    "ds820": ("dnp_ds820", "1452:9001"),
    "qw410": ("dnp_qw410", "1452:9201"),
    "cy": ("citizen_cy", "1343:0005"),
    "cy02": ("citizen_cy-02", "1343:0005"),
    "cx02": ("citizen_cx-02", "1343:000a"),
    # Its IDs are not published. These are set aside for tests.
    "compuprint": ("compuprint_3046-escpk", "1209:0001"),
}


class Device:
    """One simulated printer. Its settings, which any call may change:

    port             a USB port such as 1-1, or serial, parallel, tcp or qemu
    socket           for qemu, where the guest's usb-redir device listens
    usb, manufacturer, serial, device_id, interface_class    what it says of itself over USB
    sysfs_serial     "no" if the kernel failed to read the serial number
    flow             "xonxoff" to send those on the serial line; DSR always follows its state
    unplug_at        pull the cable once it has received this many bytes
    cut              "power-off" to cut the power too, and not only the cable
    unplug_status    EPROTO or ESHUTDOWN, for the transfers under way then
    freeze_at        from this many bytes on, take nothing and answer nothing
    stall_at, stalls halt the endpoint at this many bytes, this many times
    control          "silent" to leave control requests unanswered
    """

    def __init__(self, rig, name, driver):
        self.rig, self.name, self.driver = rig, name, driver
        self.directory = rig.directory / name

    def _order(self, action, settings):
        return self.rig.order({"printer": self.name, "do": action,
                               "set": {name: str(value) for name, value in settings.items()}})

    def plug(self, **settings):
        self._order("plug", settings)
        return self

    def unplug(self, **settings):
        self._order("unplug", settings)

    def set(self, **settings):
        self._order("", settings)

    def __getitem__(self, name):
        """place (empty while unplugged); the counts bytes, opens, claims, control_requests,
        halts_cleared, empty_writes, cancelled_transfers and backlog; or the states claimed and
        kernel_driver."""
        return self._order("", {}).get(name, 0)

    fault, sheets, violations = Printer.fault, Printer.sheets, Printer.violations

    def wait_for_sheets(self, count):
        wait_for(lambda: len(self.sheets()) >= count, f"{count} sheets")
        return self.sheets()


class Rig:
    def __init__(self, directory):
        self.directory, self.devices = directory, []
        self.temporary = tempfile.mkdtemp(prefix="rig-", dir="/tmp")  # For short socket paths.
        preload = {"LD_PRELOAD": preloading("libumockdev-preload.so.0")}
        with open(directory / "rig.log", "w") as log:
            self.process = subprocess.Popen(
                [BUILD / "testsuite/usb/usb-rig", directory], text=True, stdin=subprocess.PIPE,
                stdout=subprocess.PIPE, stderr=log,
                env={**os.environ, **preload, "TMPDIR": self.temporary})
        self.root = Path(self._line().strip())
        self.environment = {**preload, "UMOCKDEV_DIR": str(self.root)}

    def _line(self):
        line = self.process.stdout.readline()
        assert line, (self.directory / "rig.log").read_text()
        return line

    def order(self, order):
        print(json.dumps(order), file=self.process.stdin, flush=True)
        answer = json.loads(self._line())
        assert "error" not in answer, answer
        return answer

    def plug(self, model, query="speed=instant", **settings):
        """A new printer. Unless told otherwise, on a port and with a serial number of its own."""
        driver, usb = MODELS[model]
        number = len(self.devices) + 1
        self.devices.append(device := Device(self, f"{model}-{number}", driver))
        return device.plug(**{"driver": driver, "usb": usb, "query": query, "port": f"1-{number}",
                              "serial": f"SN{number}", "device_id": "MFG:Some;MDL:Printer;",
                              **settings})

    def close(self):
        self.process.kill()
        self.process.communicate()
        shutil.rmtree(self.temporary)


def queues(server):
    """Device URIs by queue name."""
    return {printer["printer-name"]: printer["smi55357-device-uri"]
            for printer in server.client.request("Get-Printers").each(ipp.PRINTER)}


def queue_for(server, uri_part):
    """Waits for the queue whose device URI has this in it."""
    name = wait_for(lambda: [name for name, uri in queues(server).items() if uri_part in uri],
                    f"a queue for {uri_part}")[0]
    return server.printer(name.replace(" ", "_"))


def wait_until_offline(printer, offline=True):
    wait_for(lambda: any(reason.startswith("offline") for reason in printer.reasons()) == offline,
             f"offline to be {offline}")


def message_of(printer):
    return printer.attributes()["printer-state-message"]
