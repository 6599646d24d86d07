"""No request makes the server hold more than a stated amount."""
import http.client
import itertools
import re
import socket
from pathlib import Path

import pytest

from harness import ipp
from harness.documents import photo
from harness.program import SANITIZED


def peak_mebibytes(server):
    status = Path(f"/proc/{server.process.pid}/status").read_text()
    return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) >> 10


@pytest.mark.parametrize("operation", ["Print-Job", "Get-Printer-Attributes"])
def test_huge_attributes_are_refused_by_name_and_cost_no_memory(server, selphy, guest, operation):
    before = peak_mebibytes(server)
    start = guest.message(operation, selphy.name)[:-1]
    # Values that differ, since libcups keeps one copy of those that are alike.
    values = (b"\x41\0\1t\x75\x30" + b"%30000d" % number for number in range(2000))
    connection = guest.connect()
    try:
        connection.request("POST", "/ipp/print", itertools.chain([start], values, [b"\3"]),
                           {"Content-Type": "application/ipp"})
    except ConnectionError:
        pass  # On a busy machine the server does not wait for the rest.
    reply = ipp.decode(connection.getresponse().read())
    assert reply.status == "too-large" and "256 KiB" in reply["status-message"]
    assert SANITIZED or peak_mebibytes(server) - before < 10
    selphy.seen_by(guest).print(photo())


def test_a_request_far_larger_than_any_clients_is_answered(selphy):
    names = [f"attribute-{number}" for number in range(5000)]
    reply = selphy.do("Get-Printer-Attributes", requested_attributes=[*names, "printer-name"])
    assert reply["printer-name"] == "selphy"


@pytest.mark.parametrize("lines, status", [(20, 200), (200, 400)])
def test_a_header_cannot_be_repeated_without_end(selphy, lines, status):
    with socket.create_connection(("localhost", selphy.client.port)) as connection:
        try:
            connection.sendall(b"GET /status.json HTTP/1.1\r\nHost: localhost\r\n" +
                               b"Accept-Language: %s\r\n" % (b"en," * 300) * lines + b"\r\n")
        except ConnectionError:
            pass
        response = http.client.HTTPResponse(connection)
        response.begin()
        assert response.status == status


def test_a_file_of_countless_joined_pdfs_is_refused(selphy):
    reply = selphy.send(b"%PDF-1.4\n%%EOF\n" * 100_000, "application/pdf")
    assert "100 files at most" in reply["status-message"]
