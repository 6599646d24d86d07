"""A box under qemu with its printer, its owner's phone and a router."""
import time

from box.machine import Machine
from box.radios import Phone, Router, add_radios
from box.sheets import claim_code_on
from harness.documents import number_on
from harness.web import PASSWORD, Web, basic
from usb.devices import Rig

HOTSPOT, HOTSPOT_ADDRESS = "Ribbon-0000", "10.42.0.1"


class Party:
    """Each step does what is still missing before it, so that a check can run alone."""

    def __init__(self, image, directory):
        self.machine, self.rig = Machine(image, directory), Rig(directory)
        self.phone, self.router = Phone(self.machine), Router(self.machine)
        self.wait_for = self.machine.wait_for
        self.printer = self.address = None
        self.is_claimed, self.boot_seconds = False, 60

    def close(self):
        self.machine.close()
        self.rig.close()

    def switch_on(self):
        """With the printer in its socket from the start."""
        self.machine.switch_on()
        self.address = None
        if self.printer:
            self.printer.plug()

    def boot(self):
        if not self.machine.is_on():
            start = time.monotonic()
            self.switch_on()
            self.machine.wait_for_boot()
            self.boot_seconds = time.monotonic() - start
            add_radios(self.machine)

    def cut_power(self, printers_too=False):
        self.machine.cut_power()
        if self.printer and self.printer["place"]:
            self.printer.unplug(cut="power-off" if printers_too else "unplugged")

    def join_hotspot(self, name=HOTSPOT, password=""):
        self.boot()
        self.wait_for(lambda: f"SSID: {name}\n" in self.phone.networks(), f"the hotspot {name}")
        self.phone.join(name, password)
        self.found_at(HOTSPOT_ADDRESS)

    def join_router(self):
        self.phone.join(self.router.network, self.router.password)
        self.found_at(self.wait_for(lambda: self.phone.look_up("ribbon.local"), "the name")[0])

    def found_at(self, address):
        self.address = address
        self.guest = Web(self.phone.client(address))
        self.secure = Web(self.phone.client(address, 443, tls=True))
        self.owner = Web(self.phone.client(address, 443, tls=True, headers=basic(PASSWORD)))
        self.wait_for(lambda: self.guest.get("/status.json").status == 200, "the page")

    def connect(self):
        if not self.machine.is_on() or not self.address:
            self.join_hotspot()

    def plug(self, model, speed=20):
        """In place of any other printer. Returns its queue's name in URLs."""
        self.connect()
        if self.printer and self.plugged != (model, speed):
            self.printer.unplug()
            self.printer = None
        if not self.printer:
            self.plugged = (model, speed)
            self.printer = self.rig.plug(model, f"speed={speed}", port="qemu", serial=model,
                                         socket=self.machine.usb_socket)
        self.queue = self.wait_for(
            lambda: [each["page"].strip("/") for each in self.guest.get("/status.json")["printers"]
                     if model.upper() in each["name"] and each["state"] != "blocked"],
            f"a queue for the {model}")[0]
        return self.queue

    def printed_code(self):
        self.plug("cp760")
        if not self.printer.sheets():
            assert self.guest.post("/-/claim-code").status in (200, 409)
        return claim_code_on(self.wait_for(self.printer.sheets, "the code")[0])

    def claim(self):
        self.connect()
        if not self.is_claimed:
            self.secure.do("/-/claim", code=self.printed_code(), password=PASSWORD)
            self.is_claimed = True

    def numbers(self):
        return [number_on(sheet) for sheet in self.printer.sheets()]

    def status(self):
        return self.guest.get(f"/{self.queue}/status.json")
