"""Port 9100, for systems that know no IPP."""
import socket
import struct

import pytest

from harness.program import wait_for

INVOICE = b"\x1b@\x1bC\x42\x1bEInvoice %d\x1bF\r\n\x1b-\x01100.00\x1b-\x00\r\n\x0c"


@pytest.fixture
def output(tmp_path):
    return tmp_path / "printer.prn"


def add_forms(server, output, **settings):
    output.touch()
    printer = server.add("compuprint_3046-escpk", device=f"file://{output}", raw_port=9100,
                         **settings)
    wait_for(is_open, "the port")
    return printer


def is_open(port=9100):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def send(data, host="localhost"):
    """Returns whether the server closed the connection in good order."""
    with socket.create_connection((host, 9100), timeout=60) as connection:
        try:
            connection.sendall(data)
            connection.shutdown(socket.SHUT_WR)
            return connection.recv(1) == b""
        except OSError:
            return False


def test_it_is_off_until_set_and_follows_the_setting(server):
    server.add("compuprint_3046-escpk")
    assert not is_open()
    with socket.create_server(("", 9100)):
        server.cli("modify", "-d", "printer", "-o", "raw-port=9100")
        wait_for(lambda: "Cannot listen on raw-port 9100" in server.log(), "the warning")
    wait_for(is_open, "the port to be taken")
    server.cli("modify", "-d", "printer", "-o", "raw-port=")
    wait_for(lambda: not is_open(), "the port to be given up")
    assert server.printer("printer").jobs() == [], "a connection without data is no job"


def test_an_invoice_is_stored_before_the_close_and_arrives_byte_for_byte(server, peer, output):
    printer = add_forms(server, output)
    printer.do("Pause-Printer")
    with peer.inside():
        assert send(INVOICE % 1, peer.server) and send(INVOICE % 2, peer.server6)
    server.kill()
    server.start()
    printer.do("Resume-Printer")
    printer.wait(2)
    assert output.read_bytes() == INVOICE % 1 + INVOICE % 2


def test_a_sender_that_waits_for_nothing_keeps_its_order(server, output):
    printer = add_forms(server, output)
    for number in range(20):
        with socket.create_connection(("127.0.0.1", 9100)) as connection:
            connection.sendall(INVOICE % number)
    wait_for(lambda: len(printer.jobs("completed")) == 20, "all jobs")
    assert output.read_bytes() == b"".join(INVOICE % number for number in range(20))


def test_plain_text_is_taken_as_any_untyped_document(server, output):
    printer = add_forms(server, output)
    assert send(b"Total 12.50\n")
    assert printer.wait(1)["document-format-detected"] == "text/plain"


def test_what_is_refused_or_broken_off_is_reset_and_makes_no_job(start_server, output):
    server = start_server(max_document_size=1)
    printer = add_forms(server, output)
    assert not send(b"x" * (2 << 20))
    assert not send(b"POST / HTTP/1.1\r\nHost: localhost:9100\r\n\r\nFrom a web page\n")
    with socket.create_connection(("localhost", 9100)) as broken:
        broken.sendall(b"Half an invoice\n")
        wait_for(lambda: list((server.state / "uploads").iterdir()), "the upload")
        broken.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    wait_for(lambda: "connection broke" in server.log(), "the refusal")
    server.cli("modify", "-d", "printer", "-o", "guest-printing=false")
    assert not send(INVOICE % 1)
    assert printer.jobs() == []
    assert "larger than 1 MiB" in server.log() and "guest printing off" in server.log()


def test_a_sender_that_never_closes_prints_and_holds_up_no_other(start_server, peer, output):
    printer = add_forms(start_server(document_timeout=3), output)
    with socket.create_connection(("localhost", 9100)) as lingering:
        lingering.sendall(INVOICE % 1)
        with peer.inside():
            assert send(INVOICE % 2, peer.server)
        assert lingering.recv(1) == b""
    assert "fell silent" in printer.wait(2)["job-state-message"]
    assert output.read_bytes() == INVOICE % 2 + INVOICE % 1
