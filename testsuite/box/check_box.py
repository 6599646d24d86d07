"""The card image under qemu. scripts/check-box runs this; the ordinary tests do not."""
import os
import random
import subprocess
import threading
from pathlib import Path

import pytest

from box.party import HOTSPOT, HOTSPOT_ADDRESS, Party
from harness import documents, ipp
from harness.program import wait_for
from harness.web import PASSWORD, Web

IMAGE = Path(os.environ["RIBBON_IMAGE"])
CUTS = int(os.environ.get("RIBBON_CUTS", 20))
SEED = int(os.environ.get("RIBBON_SEED", random.randrange(10 ** 6)))
ROOT_PARTITION = 260 << 20


@pytest.fixture(scope="module")
def shared_party(tmp_path_factory):
    party = Party(IMAGE, tmp_path_factory.mktemp("box"))
    yield party
    party.close()


@pytest.fixture
def party(shared_party, request):
    """One card for all the checks that ask for it, since a boot is slow."""
    yield shared_party
    if shared_party.machine.is_on():
        (shared_party.machine.directory / f"{request.node.name}.journal").write_text(
            shared_party.machine.shell("journalctl --boot --output short-monotonic"))


@pytest.fixture
def new_party(shared_party, tmp_path):
    shared_party.cut_power()
    party = Party(IMAGE, tmp_path)
    party.boot_seconds = shared_party.boot_seconds
    yield party
    party.close()


def test_the_image_holds_no_secret(party):
    def debugfs(request):
        return subprocess.run(["debugfs", "-R", request,
                               f"{party.machine.card}?offset={ROOT_PARTITION}"],
                              capture_output=True, text=True, check=True).stdout
    assert debugfs("cat /etc/hostname") == "ribbon\n" and debugfs("cat /etc/machine-id") == ""
    assert {line.split(":")[1][:1] for line in debugfs("cat /etc/shadow").splitlines()} <= {*"*!"}
    for path in ("/usr/sbin/sshd", "/etc/ssl/private/ssl-cert-snakeoil.key",
                 "/var/lib/ribbon-printer-app/ssl", "/var/lib/NetworkManager/secret_key",
                 "/var/lib/systemd/random-seed", "/var/lib/dbus/machine-id"):
        assert debugfs(f"stat {path}") == "", path


def test_boot(party):
    party.connect()
    shell = party.machine.shell
    assert shell("systemctl --failed --no-legend") == ""
    shell("! touch /written && ! touch /boot/firmware/written")
    assert int(shell("df --output=size -BM /var/lib | tail -n 1").strip(" M\n")) > 2000
    memory = dict(line.split()[:2] for line in party.machine.call("read", "/proc/meminfo")
                  .splitlines())
    print(f"In use, with the phone and the agent: "
          f"{(int(memory['MemTotal:']) - int(memory['MemAvailable:'])) // 1024} MiB")
    shell("! setpriv --reuid nobody --regid nogroup --clear-groups ls /run/ribbon-printer-box")


def test_claim(party):
    def probe(name, path):
        return Web(party.phone.client(name)).get(path)
    party.connect()
    assert party.guest.get("/-/box.json").status == 403
    assert probe("captive.apple.com", "/hotspot-detect.html").status == 302
    party.claim()
    assert b"Success" in probe("captive.apple.com", "/hotspot-detect.html").body
    assert probe("connectivitycheck.gstatic.com", "/generate_204").status == 404
    assert party.phone.look_up("anywhere.test") == []
    assert party.guest.get("/-/box.json").status == 403
    assert party.owner.get("/-/health.json")["problems"] == []

    party.owner.do("/-/time", time=2_000_000_000, zone="Asia/Tokyo")
    assert party.machine.shell("date +%Y%Z") == "2033JST\n"
    party.owner.do("/-/wifi", country="IT")
    party.wait_for(lambda: "country IT" in party.machine.shell("iw reg get"), "the country")


@pytest.mark.parametrize("model", ["cp760", "d80", "ds40"], ids=["selphy", "mitsubishi", "dnp"])
def test_print(party, model):
    party.claim()
    queue = party.plug(model)

    def announced():
        return [name for name in party.phone.look_up("_ipp._tcp.local", "PTR")
                if f"rp=ipp/print/{queue}" in party.phone.look_up(name, "TXT")[0]]
    host, port = party.phone.look_up(party.wait_for(announced, "DNS-SD")[0], "SRV")[0]
    before = len(party.printer.sheets())
    assert party.phone.client(host, port).request(
        "Print-Job", queue, {ipp.JOB: {}}, documents.photo(100)).status == "ok"
    party.wait_for(lambda: party.status()["state"] == "ready" and party.numbers()[before:],
                   "the sheet")

    party.printer.fault("paper-out")
    party.guest.print(queue, documents.photo(200))
    party.wait_for(lambda: party.status()["state"] == "blocked", "the fault to show")
    party.printer.fault(None)
    party.wait_for(lambda: party.status()["state"] == "ready" and party.numbers()[before + 1:],
                   "the sheet after the refill")
    assert party.numbers()[before:] == [100, 200] and party.printer.violations() == []


def test_guests_do_not_reach_a_wired_network(party):
    party.connect()
    machine = party.machine
    machine.shell("""
        ip netns add office; ip link add wired type veth peer name eth netns office
        ip address add 192.168.77.1/24 dev wired; ip link set wired up
        ip -n office address add 192.168.77.2/24 dev eth; ip -n office link set eth up
        ip -n office route add default via 192.168.77.1""")
    machine.call("listen", 445, inside="office")
    with pytest.raises(OSError):
        machine.connect("192.168.77.2", 445, inside="phone")
    machine.connect("192.168.77.1", 80, inside="office").close()
    # It is our rules that stop the phone.
    machine.shell("nft flush chain inet ribbon_printer_box no_routing")
    machine.connect("192.168.77.2", 445, inside="phone").close()
    machine.shell("ip link delete wired; systemctl restart ribbon-printer-box")
    party.wait_for(lambda: "reject" in machine.shell("nft list table inet ribbon_printer_box"),
                   "the rules")


def test_router_and_back(party):
    def wifi():
        return party.owner.get("/-/box.json")["wifi"]

    def wait_until_joined():
        party.wait_for(lambda: "192.168.50." in party.machine.shell("ip address show wlan0"),
                       "the box to join")
    party.claim()
    queue, router = party.plug("cp760"), party.router
    router.switch_on()
    party.owner.do("/-/wifi-scan")
    party.wait_for(lambda: {"name": router.network, "security": "password"} in [
        {key: each[key] for key in ("name", "security")}
        for each in party.owner.get("/-/box.json")["networks"]], "the router in the list")

    party.owner.do("/-/wifi-join", name=router.network, password="not the password")
    party.wait_for(lambda: "type managed" in party.machine.shell("iw dev wlan0 info"), "an attempt")
    party.join_hotspot()
    assert wifi()["last_failure"] == {"name": router.network, "reason": "wrong-password"}

    party.owner.do("/-/wifi-join", name=router.network, password=router.password)
    wait_until_joined()
    party.join_router()
    party.owner.do("/-/wifi", hotspot_name="Party", hotspot_password="print me!")
    assert wifi()["network"] == router.network and party.guest.get("/-/box.json").status == 403
    assert "Power save: off" in party.machine.shell("iw dev wlan0 get power_save")

    router.switch_off()
    party.join_hotspot("Party", "print me!")
    # The router returns during a slow upload, which lasts longer than the pause between scans.
    photo, start = documents.photo(300).ljust(2_000_000, b"\0"), party.machine.call("uptime")

    def slowly():
        for number, at in enumerate(range(0, len(photo), 100_000)):
            yield photo[at:at + 100_000]
            if number == 0:
                router.switch_on()
            party.machine.sleep_until(start + 4 * number)
        assert wifi()["waiting_for_upload"]
    upload = party.guest.request("POST", f"/{queue}/upload", slowly(), {
        "Content-Type": "application/octet-stream", "Content-Length": len(photo)})["upload"]
    party.guest.do(f"/{queue}/print", upload=upload)
    wait_until_joined()
    assert party.numbers()[-1] == 300

    party.join_router()
    party.owner.do("/-/wifi", hotspot_name="", hotspot_password="", always_hotspot=True)
    party.join_hotspot()


def test_switch_off_and_the_way_back_in(party):
    party.claim()
    queue = party.plug("cp760", speed=1)
    party.owner.do(f"/{queue}/pause")
    for number in (400, 500):
        party.guest.print(queue, documents.photo(number))
    before, sent = len(party.printer.sheets()), party.printer["bytes"]
    party.owner.do(f"/{queue}/resume")
    wait_for(lambda: party.printer["bytes"] >= sent + 500_000, "the first plane", 3600)
    party.owner.do("/-/power-off")
    assert party.machine.process.wait(3600) == 0
    assert party.numbers()[before:] == [400]
    party.cut_power()

    party.machine.write_boot_file("ribbon-box.txt", b"password = a new secret\r\n")
    party.join_hotspot()
    assert party.owner.get("/-/box.json").status == 403
    party.secure.do("/-/login", password="a new secret")
    party.wait_for(lambda: party.numbers()[before:] == [400, 500], "the job that waited")
    assert b"secret" not in party.machine.boot_file("ribbon-box.txt")
    assert b"password: done" in party.machine.boot_file("ribbon-box.txt")


class Evening:
    """Sets the box up, changes settings and prints without end, and notes what was acknowledged."""

    def __init__(self, party):
        self.party, self.jobs, self.count = party, [], 0
        self.limits, self.countries = {"0"}, {""}  # What the two settings may be.
        self.code = None

    def set_up(self):
        party = self.party
        self.code = self.code or party.printed_code()
        reply = party.secure.post("/-/claim", code=self.code, password=PASSWORD)
        assert reply.status == 200 or reply["code"] == "claimed"
        party.is_claimed = True

    def check_settings(self):
        party = self.party
        fields = party.owner.get(f"/{party.queue}/settings.json")["options"]
        assert str(next(f["value"] for f in fields if f["name"] == "guest-sheets")) in self.limits
        assert party.owner.get("/-/box.json")["country"] in self.countries

    def work(self):
        party = self.party
        if not party.is_claimed:
            self.set_up()
        while True:
            self.count += 1
            limit, country = str(500 + self.count), ["GB", "IT", "FR"][self.count % 3]
            self.limits.add(limit)
            party.owner.do(f"/{party.queue}/settings", guest_sheets=limit)
            self.limits = {limit}
            self.countries.add(country)
            party.owner.do("/-/wifi", country=country)
            self.countries = {country}
            if len(set(self.jobs) - set(party.numbers())) < 3:
                party.guest.print(party.queue, documents.photo(self.count))
                self.jobs.append(self.count)

    def work_until_cut(self, seconds):
        (cut := threading.Timer(seconds, self.party.machine.cut_power)).start()
        try:
            self.work()
        except Exception:
            if self.party.machine.is_on() and not cut.finished.wait(2):
                cut.cancel()
                raise


def test_power_cuts(new_party):
    """The first cut is in the first boot, and the second in the set-up."""
    print(f"RIBBON_SEED={SEED}")
    party, chance, evening = new_party, random.Random(SEED), Evening(new_party)
    for cut in range(CUTS):
        # In the host's seconds, and in proportion to how slow it is.
        seconds = chance.uniform(0, party.boot_seconds)
        if cut == 0 or (cut > 2 and chance.random() < 0.2):
            party.switch_on()
            with pytest.raises(subprocess.TimeoutExpired):
                party.machine.process.wait(seconds)
        else:
            party.plug("cp760")
            if party.is_claimed:
                evening.check_settings()
            evening.work_until_cut(seconds / 4 if cut == 1 else seconds)
        party.cut_power(printers_too=chance.random() < 0.5)
        print(f"Cut {cut + 1}: claimed is {party.is_claimed}, and the jobs are {evening.jobs}.")

    party.plug("cp760")
    assert party.is_claimed and evening.jobs, "Too few cuts to get as far as printing."
    evening.check_settings()
    party.wait_for(lambda: set(evening.jobs) <= set(party.numbers()), "every acknowledged job")
    assert sum(party.numbers().count(number) - 1 for number in evening.jobs) <= CUTS
    assert party.machine.shell("systemctl --failed --no-legend") == ""


def test_a_damaged_state_partition_is_repaired_or_made_anew(new_party):
    def damage(size):
        start = int(party.machine.call("read", "/sys/class/block/vda3/start")) * 512
        party.machine.shell("sync")
        party.cut_power()
        with open(party.machine.card, "r+b") as card:
            card.seek(start)
            card.write(bytes(size))
    party = new_party
    party.machine.write_boot_file("ribbon-box.txt", b"hotspot-name = Kept\n")
    party.join_hotspot("Kept")
    damage(4096)
    party.join_hotspot("Kept")
    damage(256 << 20)
    party.join_hotspot(HOTSPOT)
    assert party.address == HOTSPOT_ADDRESS and party.guest.get("/-/claim").status == 200
