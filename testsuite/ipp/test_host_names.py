"""The server answers under any name, and is the owner's under the machine's own names only."""
import dataclasses
import socket
from urllib.parse import urlsplit

import pytest

from harness import ipp
from harness.documents import photo
from harness.program import PROGRAM, run
from harness.web import Web


def calling_it(client, host):
    return dataclasses.replace(client, headers={"Host": host})


def addresses_in(value):
    if isinstance(value, (dict, list)):
        values = dict.values(value) if isinstance(value, dict) else value
        return {address for each in values for address in addresses_in(each)}
    is_link = isinstance(value, str) and value.startswith(("http:", "https:", "ipp:", "ipps:"))
    return {urlsplit(value).netloc} if is_link else set()


@pytest.mark.parametrize("tls", [False, True])
def test_a_guest_prints_under_any_name_and_is_told_uris_with_that_name(selphy, guest, tls):
    guest.tls = tls
    for host, told in {"raspberrypi:8000": "raspberrypi:8000", "raspberrypi.lan": None,
                       "raspberrypi.fritz.box:8631": "raspberrypi.fritz.box:8631",
                       "[fd77:1::1]": None, "my_pi:8000": "my_pi:8000"}.items():
        client = calling_it(guest, host)
        printer = selphy.seen_by(client)
        assert Web(client).get("/selphy/").status == 200
        replies = [printer.attributes(), printer.print(photo()),
                   client.request("Get-System-Attributes").each(ipp.SYSTEM)]
        assert "printer-icons" in replies[0]
        assert addresses_in(replies) == {told or f"{host}:8000"}


def test_what_is_no_host_name_is_refused(server):
    for host in ("a/b", "1<script>", "a b", "pi:port", "pi:70000", "[::1", "a" * 300):
        assert Web(calling_it(server.client, host)).get("/").status == 400, host


def test_only_the_machines_own_names_make_it_the_owner(start_server, tmp_path):
    (tmp_path / "hosts").write_text("127.0.0.1 localhost\n127.0.1.1 pi.example.test pi\n")
    named = ["unshare", "--uts", "--mount", "sh", "-c",
             f'hostname pi; mount --bind {tmp_path}/hosts /etc/hosts; exec "$0" "$@"', PROGRAM]
    server = start_server(command=named, server_hostname="booth.lan, Pi.fritz.box")
    printer = server.add("canon_selphy-cp10")
    for host, owner in {"pi": True, "PI.local.": True, "pi.example.test": True, "booth.lan": True,
                        "pi.fritz.box": True, "pi.lan": False, "pi.evil.test": False,
                        "localhost.evil.test": False, "booth": False}.items():
        client = calling_it(server.client, f"{host}:8000")
        assert Web(client).get("/status.json")["owner"] == owner, host
        assert printer.seen_by(client).request("Pause-Printer").status == (
            "ok" if owner else "forbidden"), host


def test_a_name_does_not_make_another_machine_the_owner(server, guest):
    for host in ("localhost", socket.gethostname()):
        assert Web(calling_it(guest, host)).get("/status.json")["owner"] is False


def test_a_bad_further_name_is_refused(own_network, tmp_path):
    result = run("server", "-o", "server-hostname=http://pi/", "-o", f"state-directory={tmp_path}",
                 check=False)
    assert result.returncode == 1 and 'server-hostname "http://pi/"' in result.stderr
