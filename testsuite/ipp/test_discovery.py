"""Another machine finds the printers through real Avahi daemons."""
import os
from pathlib import Path
from urllib.parse import quote

import pytest

from harness import ipp
from harness.program import wait_for

WARNING = "cannot find the printers"
BOTH = {"IPv4", "IPv6"}


@pytest.fixture
def booth(new_host, peer):
    """The server's machine, on which nothing runs yet."""
    return new_host("booth")


@pytest.fixture
def phone(new_host, peer):
    return new_host("phone", peer).start_avahi()


def wait_to_see(host, *names, such_that=lambda service: True, protocols=BOTH):
    """Waits until just these printers are on offer, and returns their services."""
    wanted = {(name, protocol) for name in names for protocol in protocols}
    services = []

    def seen():
        services[:] = host.browse()
        found = {(service.name, service.protocol) for service in services}
        return found == wanted and all(map(such_that, services))
    wait_for(lambda: host.printers_in_sight() == wanted, f"{names} on DNS-SD")
    wait_for(lambda: not names or seen(), f"the right records for {names}")
    return services


def cpu_seconds(server):
    fields = Path(f"/proc/{server.process.pid}/stat").read_text().rsplit(")")[1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def test_each_queue_is_advertised_as_ipp_describes_it(start_server, booth, phone, peer):
    server = start_server(environment=booth.start_avahi().environment)
    printers = {"Fête photos": server.add("mitsubishi_cp-d80dw", "Fête photos", device="sim://d80",
                                          printer_location='By the "bar"; left'),
                "invoices": server.add("compuprint_3046-escpk", "invoices")}
    services = wait_to_see(phone, *printers)

    for service in services:
        assert (service.host, service.port) == ("booth.local", 8000)
        txt = service.txt
        client = ipp.Client(service.address, service.port, machine=peer, tls=True)
        assert txt["rp"] == "ipp/print/" + service.name.replace(" ", "_")
        told = server.printer(quote(txt["rp"].split("/")[-1])).seen_by(client).attributes()
        assert told["printer-dns-sd-name"] == service.name
        assert "urn:uuid:" + txt["UUID"] == told["printer-uuid"]
        assert txt["ty"] == txt["product"][1:-1] == told["printer-make-and-model"]
        assert txt["note"] == told["printer-location"]
        assert txt["kind"] == told["printer-kind"]
        assert txt["URF"].split(",") == told.all("urf-supported")
        assert ["application/octet-stream", *txt["pdl"].split(",")] == told.all(
            "document-format-supported")
        assert txt["Color"] == ("T" if told["color-supported"] else "F")
        assert "MFG:{usb_MFG};MDL:{usb_MDL};CMD:{usb_CMD};".format(**txt) == told[
            "printer-device-id"]
        assert txt["adminurl"].split("8000")[1] == told["printer-more-info"].split("8000")[1]
        assert (txt["txtvers"], txt["qtotal"], txt["TLS"], txt["Duplex"]) == ("1", "1", "1.2", "F")
        assert txt["mopria-certified"] == told["mopria-certified"]
    assert {service.txt["note"] for service in services} == {'By the "bar"; left', ""}
    assert peer.server6 in {service.address for service in services}

    def summary(found):
        return sorted((each.name, each.protocol, each.port, each.txt) for each in found)
    for service_type in ("_ipps._tcp", "_print._sub._ipp._tcp", "_print._sub._ipps._tcp",
                         "_universal._sub._ipp._tcp", "_universal._sub._ipps._tcp"):
        wait_for(lambda: summary(phone.browse(service_type)) == summary(services), service_type)
    assert server.log() == ""


def test_the_advertisements_follow_every_change(start_server, booth, phone):
    server = start_server(environment=booth.start_avahi().environment)
    kept = server.add("canon_selphy-cp10", "kept")
    server.add("canon_selphy-cp10", "deleted")
    wait_to_see(phone, "kept", "deleted")

    server.cli("delete", "-d", "deleted")
    kept.do("Set-Printer-Attributes", {ipp.PRINTER: {"printer-location": "Garden"}})
    wait_to_see(phone, "kept", such_that=lambda service: service.txt["note"] == "Garden")

    booth.run("avahi-set-host-name", "tent")
    wait_to_see(phone, "kept", such_that=lambda service: service.host == "tent.local"
                and service.txt["adminurl"] == "http://tent.local:8000/kept/")
    server.stop()
    wait_to_see(phone)
    assert server.log() == ""


def test_the_queues_appear_whenever_avahi_does(start_server, booth, phone):
    server = start_server(environment=booth.environment)
    printer = server.add("canon_selphy-cp10")
    wait_for(lambda: WARNING in server.log(), "the warning")
    booth.start_dbus()
    assert not phone.printers_in_sight()
    booth.start_avahi()
    wait_to_see(phone, "printer")

    def assert_logs_only(outages):
        """A warning for each, and a line for its end."""
        wait_for(lambda: server.log().count("advertised through Avahi") == outages, "the recovery")
        lines = server.log().splitlines()
        assert len(lines) == 2 * outages
        assert all(WARNING in line and "avahi-daemon" in line for line in lines[::2])

    assert_logs_only(1)
    for outages, daemons in enumerate((["avahi-daemon"], ["dbus-daemon", "avahi-daemon"]), 2):
        before = cpu_seconds(server)
        for daemon in daemons:
            booth.stop(daemon)
        wait_to_see(phone)
        assert printer.reasons() == ["none"]
        booth.start_avahi()
        wait_to_see(phone, "printer")
        assert_logs_only(outages)
        assert cpu_seconds(server) - before < 1, "it spins"


def test_an_avahi_that_will_not_publish_is_reported_once(start_server, booth):
    booth.start_avahi(publish="disable-user-service-publishing=yes\n")
    server = start_server(environment=booth.environment)
    for name in ("first", "second", "third"):
        server.add("canon_selphy-cp10", name)
    wait_for(lambda: "Not permitted" in server.log(), "the warning")
    server.stop()
    assert len(server.log().splitlines()) == 1


def test_printers_of_one_name_get_names_of_their_own_and_keep_them(start_server, booth, phone,
                                                                   peer):
    booth.start_avahi()
    name = "S" + "é" * 31  # As long as a name can be.
    first = start_server(environment=booth.environment)
    first.add("canon_selphy-cp10", name, device="sim://selphy")
    wait_to_see(phone, name[:28])

    beside = start_server(environment=booth.environment, server_port=8001)
    with peer.inside():
        across = start_server(environment=phone.environment)
    for server in (beside, across):
        server.add("canon_selphy-cp10", name, device="sim://selphy")
    names = [name[:28], name[:24] + " (booth)", name[:24] + " (phone)"]
    uuids = {service.name: service.txt["UUID"] for service in wait_to_see(phone, *names)}
    assert len(set(uuids.values())) == 3
    wait_for(lambda: names[1] in beside.log(), "the new name in the log")
    assert beside.printer(quote(name)).attributes()["printer-dns-sd-name"] == names[1]

    for server in (first, beside):
        server.stop()
    wait_to_see(phone, names[2])
    beside.start()
    wait_to_see(phone, *names[1:],
                such_that=lambda service: service.txt["UUID"] == uuids.get(service.name))


def test_a_server_advertises_only_where_it_listens(start_server, booth, phone, peer):
    booth.start_avahi()
    private = start_server(environment=booth.environment, listen_hostname="localhost")
    private.add("canon_selphy-cp10", "private")
    # The harness looks for a server at localhost, where the first one answers.
    cabled = start_server(environment=booth.environment, listen_hostname=peer.server)
    wait_for(lambda: cabled.cli("printers", check=False).returncode == 0, "the second server")
    cabled.add("canon_selphy-cp10", "cabled")
    wait_to_see(phone, "cabled", protocols={"IPv4"})
    assert booth.printers_in_sight() == {("cabled", "IPv4")}
    assert private.log() == ""
