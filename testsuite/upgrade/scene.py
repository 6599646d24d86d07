"""A site with a printer of each family, whose server is killed while each has a sheet unconfirmed.

Drivers keep no notes for sim:// printers, so these are on the USB rig. The scene is played with a
release to record its state directory, and again in the test, to leave the printers as they were.
"""
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

from harness import bar_codes, documents
from harness.documents import number_on, numbered, photo
from harness.program import render, wait_for
from harness.web import Web, set_password
from usb.devices import queue_for, queues, wait_until_offline

QUEUE_ATTRIBUTES = ["smi55357-driver", "smi55357-device-uri"]
SETTINGS = ["printer-location", "guest-copies", "keep-minutes", "cpi", "raw-port", "guest-sheets"]
JOB_ATTRIBUTES = ["job-id", "job-uuid", "job-name", "job-originating-user-name", "copies",
                  "job-impressions-completed"]
LINES_ON_A_FORM = 12
HELD = 4


def pages(*numbers):
    return documents.pwg_raster([numbered(number) for number in numbers])


def form(number):
    return (bar_codes.text(number) * LINES_ON_A_FORM + "\f").encode("cp437")


def number_on_form(sheet):
    """None for a form that was cut off."""
    with Image.open(sheet) as image:
        ink = ImageOps.invert(image.convert("L")).getbbox()
    is_whole = ink and ink[3] - ink[1] > (LINES_ON_A_FORM - 1) * 360 / 6
    return bar_codes.read(sheet) if is_whole else None


class Scene:
    def __init__(self, rig, with_pool):
        self.rig, self.with_pool = rig, with_pool
        self.devices = {}

    def play(self, server):
        """Ends with the server killed and every cable out."""
        set_password(server)
        self._interrupt_selphy(server)
        self._interrupt_mitsubishi(server)
        self._interrupt_compuprint(server)
        if self.with_pool:
            self._interrupt_pool(server)
        server.kill()

    def finish(self, server):
        """Plugs the printers in, releases the held job and waits until all is printed. Returns the
        numbers on each queue's sheets, from the start of the scene."""
        for device in self.devices.values():
            device.plug()
        server.printer("d80").do("Resume-Printer")
        printers = [server.printer(name.replace(" ", "_")) for name in sorted(queues(server))]
        for printer in printers:
            for job in printer.jobs("not-completed"):
                if job["job-state"] == HELD:
                    printer.do("Release-Job", job_id=job["job-id"])
        for printer in printers:
            for job in printer.jobs():
                printer.wait(job["job-id"])
        forms = self.devices["forms"]
        wait_for(lambda: number_on_form(forms.sheets()[-1]) == 4, "the last form")
        trays = {name: [*map(number_on_form if device is forms else number_on, device.sheets())]
                 for name, device in self.devices.items()}
        if self.with_pool:
            trays["party"] = sorted(trays.pop("left") + trays.pop("right"))
        return trays

    def _add(self, server, name, model, uri, query="speed=instant", **settings):
        device = self.devices[name] = self.rig.plug(model, query, serial=name)
        device.unplug()
        printer = server.add(device.driver, name, device=f"ribbon-usb://{uri}?serial={name}",
                             **settings)
        return device, printer

    def _interrupt_selphy(self, server):
        """Its queue is added automatically, and names the port for want of a serial number."""
        device = self.devices["selphy"] = self.rig.plug("cp10", serial="")
        printer = queue_for(server, "port=1-1")
        server.cli("modify", "-d", printer.name, "-o", "printer-location=Entrée, by the door",
                   "-o", "guest-copies=3")
        printer.print(photo(1), name="Done")
        self.bytes_in_a_sheet = device["bytes"]
        device.set(unplug_at=3 * self.bytes_in_a_sheet)
        printer.submit(pages(2, 3, 4), name="Half done")
        _wait_for_unplugging(device, printer)
        printer.submit(photo(5, "PNG"), name="Waiting", copies=2)
        printer.submit(photo(6), name="Held", job_hold_until="indefinite")

    def _interrupt_mitsubishi(self, server):
        device, printer = self._add(server, "d80", "d80", "06d3-3b36",
                                    "speed=4&media=na_index-4x6_4x6in", keep_minutes=5)
        with tempfile.TemporaryDirectory() as folder:
            picture, job = Path(folder, "picture"), Path(folder, "job")
            picture.write_bytes(photo(1))
            render(device.driver, picture, job)
            bytes_in_a_sheet = job.stat().st_size
        device.plug()
        printer.submit(photo(1), name="Printing")
        # Status requests count too, so the end of the sheet is not known to the byte.
        wait_for(lambda: device["bytes"] >= bytes_in_a_sheet, "the sheet's data")
        sent = device["bytes"]
        wait_for(lambda: device["bytes"] > sent, "the next status request")
        device.unplug()
        _wait_for_unplugging(device, printer)
        printer.submit(photo(2), name="Waiting")
        printer.do("Pause-Printer")

    def _interrupt_compuprint(self, server):
        raw_port = {"raw_port": 9100} if self.with_pool else {}  # The two came in one release.
        device, printer = self._add(server, "forms", "compuprint", "1209-0001", cpi=12, **raw_port)
        server.cli("default", "-d", "forms")
        device.plug(unplug_at=len(form(1)) * 3 // 2)
        printer.submit(b"\x1b@" + form(1) + form(2) + form(3), name="Half done")
        wait_for(lambda: device["bytes"] > len(form(1)), "the second form")
        _wait_for_unplugging(device, printer)
        printer.submit(form(4).decode("cp437").encode(), "text/plain", name="Waiting")

    def _interrupt_pool(self, server):
        device, left = self._add(server, "left", "cp10", "04a9-304a")
        self._add(server, "right", "cp10", "04a9-304a")
        server.cli("add", "-d", "party", "-v", "pool://left,right", "-o", "guest-sheets=20")
        device.plug(unplug_at=2 * self.bytes_in_a_sheet)
        party = server.printer("party")
        party.submit(pages(1, 2, 3), name="Half done")
        _wait_for_unplugging(device, left)
        party.submit(photo(4), name="Waiting")


def _wait_for_unplugging(device, printer):
    wait_for(lambda: not device["place"], "the cable to be pulled")
    wait_until_offline(printer)


def inventory(server):
    """What the server says that it has, while every cable is out."""
    def some(attributes, names):
        return {name: attributes[name] for name in names if name in attributes}

    found = {}
    for name in queues(server):
        printer = server.printer(name.replace(" ", "_"))
        fields = Web(server.client).get(f"/{printer.name}/settings.json")["options"]
        found[name] = {
            **some({field["name"]: field["value"] for field in fields}, SETTINGS),
            **some(printer.attributes(), QUEUE_ATTRIBUTES), "paused": "paused" in printer.reasons(),
            "jobs": [{**some(job, JOB_ATTRIBUTES), "held": job["job-state"] == HELD}
                     for job in sorted(printer.jobs(), key=lambda job: job["job-id"])]}
    return {"default": server.cli("default").stdout.strip(), "queues": found}
