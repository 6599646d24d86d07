"""Port 9100, for systems that know no IPP."""
import re
import socket
import ssl
import struct
import time
from contextlib import ExitStack

import pytest

from harness import bar_codes, documents, ipp
from harness.legacy import RAW_PORT, connect, is_open, send_raw
from harness.program import PROGRAM, wait_for

INVOICE = b"\x1b@\x1bC\x42\x1bEInvoice %d\x1bF\r\n\x1b-\x01100.00\x1b-\x00\r\n\x0c"


@pytest.fixture
def output(tmp_path):
    return tmp_path / "printer.prn"


def add_forms(server, output, **settings):
    output.touch()
    printer = server.add("compuprint_3046-escpk", device=f"file://{output}", raw_port=9100,
                         **settings)
    wait_for(lambda: is_open(RAW_PORT), "the port")
    return printer


def printed(output):
    """The invoices in the printer's stream, each whole and as it was sent."""
    before, after = (re.escape(part) for part in INVOICE.split(b"%d"))
    return [int(number) for number in re.findall(before + rb"(\d+)" + after, output.read_bytes())]


def wait_for_jobs(printer, count, timeout=60):
    wait_for(lambda: printer.request("Get-Job-Attributes", job_id=count).status == "ok",
             f"job {count}", timeout)


def fire_and_forget(numbers):
    for number in numbers:
        with connect(RAW_PORT) as connection:
            connection.sendall(INVOICE % number)


def stored_names(printer):
    jobs = printer.do("Get-Jobs", requested_attributes=["job-id", "job-name"]).each(ipp.JOB)
    return [job["job-name"] for job in sorted(jobs, key=lambda job: job["job-id"])]


def test_it_is_off_until_set_and_follows_the_setting(server):
    server.add("compuprint_3046-escpk")
    assert not is_open(RAW_PORT)
    with socket.create_server(("", 9100)):
        server.cli("modify", "-d", "printer", "-o", "raw-port=9100")
        wait_for(lambda: "Cannot listen on raw-port 9100" in server.log(), "the warning")
    wait_for(lambda: is_open(RAW_PORT), "the port to be taken")
    server.cli("modify", "-d", "printer", "-o", "raw-port=")
    wait_for(lambda: not is_open(RAW_PORT), "the port to be given up")
    assert server.printer("printer").jobs() == [], "a connection without data is no job"


def test_an_invoice_is_stored_before_the_close_and_arrives_byte_for_byte(server, peer, output):
    printer = add_forms(server, output)
    printer.do("Pause-Printer")
    with peer.inside():
        assert send_raw(INVOICE % 1, peer.server) and send_raw(INVOICE % 2, peer.server6)
    server.kill()
    server.start()
    printer.do("Resume-Printer")
    printer.wait(2)
    assert printed(output) == [1, 2]


def test_a_burst_of_a_thousand_is_all_stored_in_order(server, output):
    printer = add_forms(server, output)
    printer.do("Pause-Printer")
    fire_and_forget(range(1000))
    wait_for_jobs(printer, 1000, timeout=240)
    assert stored_names(printer) == [f"localhost: Invoice {number}" for number in range(1000)]


def test_a_sender_that_waits_for_nothing_is_made_to_wait_for_a_full_queue(start_server, output):
    """With so few descriptors, the server holds 32 connections. The kernel has the rest."""
    server = start_server(command=["prlimit", "--nofile=256", PROGRAM], max_waiting_jobs=3)
    printer = add_forms(server, output)
    printer.do("Pause-Printer")
    fire_and_forget(range(45))
    wait_for(lambda: "A sender on the raw port waits" in server.log(), "the warning")
    printer.do("Resume-Printer")
    wait_for_jobs(printer, 45)
    printer.wait(45)
    assert printed(output) == [*range(45)]


def test_a_stop_first_stores_what_has_arrived(server, output):
    printer = add_forms(server, output)
    printer.do("Pause-Printer")
    with connect(RAW_PORT) as lingering:
        lingering.sendall(INVOICE % 0)
        fire_and_forget(range(1, 50))
        server.stop()
    server.start()
    assert stored_names(printer) == [f"localhost: Invoice {number}" for number in range(50)]


def test_idle_connections_shut_nobody_out(start_server, peer, output):
    printer = add_forms(start_server(command=["prlimit", "--nofile=2048", PROGRAM]), output)
    with ExitStack() as idle:
        resting = idle.enter_context(connect(RAW_PORT))
        for _ in range(300):
            idle.enter_context(connect(RAW_PORT, peer))
        with peer.inside():
            assert send_raw(INVOICE % 1, peer.server)
        resting.sendall(INVOICE % 2)
        wait_for_jobs(printer, 2)
    printer.wait(2)
    assert printed(output) == [1, 2]


def test_plain_text_is_taken_as_any_untyped_document(server, output):
    printer = add_forms(server, output)
    assert send_raw(b"Total 12.50\n")
    assert printer.wait(1)["document-format-detected"] == "text/plain"


def test_what_is_refused_or_broken_off_is_reset_and_makes_no_job(start_server, output):
    server = start_server(max_document_size=1)
    printer = add_forms(server, output)
    assert not send_raw(b"x" * (2 << 20))
    assert not send_raw(b"POST / HTTP/1.1\r\nHost: localhost:9100\r\n\r\nFrom a web page\n")
    with socket.create_connection(("localhost", 9100)) as broken:
        broken.sendall(b"Half an invoice\n")
        wait_for(lambda: list((server.state / "uploads").iterdir()), "the upload")
        broken.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    wait_for(lambda: "connection broke" in server.log(), "the refusal")
    server.cli("modify", "-d", "printer", "-o", "guest-printing=false")
    assert not send_raw(INVOICE % 1)
    assert printer.jobs() == []
    assert "larger than 1 MiB" in server.log() and "guest printing off" in server.log()


def test_a_tls_greeting_is_not_printed_even_if_untyped_data_is_raw(server, output):
    printer = add_forms(server, output, untyped_data="raw")
    with connect(RAW_PORT) as connection, pytest.raises(OSError):
        ssl.create_default_context().wrap_socket(connection, server_hostname="printer")
    wait_for(lambda: "TLS greeting" in server.log(), "the refusal")
    assert printer.jobs() == []


@pytest.fixture
def labels(start_server):
    """Forms of twelve lines, on a simulator that keeps to that length."""
    form = "custom_label_8.5x2in"
    printer = start_server(document_timeout=4).add(
        "compuprint_3046-escpk", query=f"speed=instant&media={form}", media_default=form,
        raw_port=RAW_PORT)
    wait_for(lambda: is_open(RAW_PORT), "the port")
    return printer


def line(number):
    return bar_codes.text(number).encode()


def wait_for_forms(printer, numbers):
    wait_for(lambda: len(printer.sheets()) >= len(numbers), f"{len(numbers)} forms")
    assert [bar_codes.read(sheet) for sheet in printer.sheets()] == numbers
    assert printer.violations() == []


def test_an_open_connection_prints_each_form_as_it_is_finished(labels, stopwatch):
    with connect(RAW_PORT) as connection:
        with stopwatch("From a form's end on an open connection to port 9100 until it has printed"):
            connection.sendall(line(1) + b"\f" + line(2)[:20])
            wait_for_forms(labels, [1])
        connection.sendall(line(2)[20:] + b"\r\n" * 11)
        wait_for_forms(labels, [1, 2])
        # The first only confirms the end of the full form. The second ejects an empty one.
        connection.sendall(b"\f\f")
        wait_for_forms(labels, [1, 2, None])
        connection.sendall(line(3) + b"\f\r\n")
        wait_for_forms(labels, [1, 2, None, 3])
        connection.shutdown(socket.SHUT_WR)
        assert connection.recv(1) == b""
    assert len(labels.jobs()) == 4
    assert not any("silent" in job["job-state-message"] for job in labels.jobs())


def test_a_sender_that_never_pauses_has_its_forms_printed_too(labels):
    with connect(RAW_PORT) as connection:
        connection.sendall(line(1) + b"\f")
        for _ in range(600):
            connection.sendall(b"\r")
            if labels.jobs():
                break
            time.sleep(0.05)
        assert labels.jobs()


def test_later_forms_of_a_raw_stream_keep_its_settings(labels):
    """Neither a pause inside an image nor a form feed among its dots ends a form."""
    settings, text = b"\x1b@\x1bC\x0c\x1bl\x14\x0f", b"Condensed and indented\r\n"
    image = b"\x1bK\x04\0\f\f\f\f\r\n"
    with connect(RAW_PORT) as connection:
        connection.sendall(settings + text + image + b"\f" + text + image[:6])
        wait_for(labels.sheets, "the first form")
        connection.sendall(image[6:] + b"\f")
        wait_for(lambda: len(labels.sheets()) == 2, "the second form")
        connection.sendall(b"\x1b@")
        connection.shutdown(socket.SHUT_WR)
        assert connection.recv(1) == b""
    first, second = labels.sheets()
    assert first.read_bytes() == second.read_bytes() and labels.violations() == []
    assert len(labels.jobs()) == 2


def test_a_document_with_form_feeds_among_its_bytes_is_not_cut(labels):
    document = documents.pdf([bar_codes.picture(5)], dpi=72).replace(b"\n", b"\n%\f\n", 1)
    with connect(RAW_PORT) as connection:
        connection.sendall(document[:200])
        time.sleep(1.5)
        connection.sendall(document[200:])
    wait_for_forms(labels, [5])
    assert [job["job-name"] for job in labels.jobs()] == ["localhost"]


def test_a_sender_that_falls_silent_in_mid_form_prints_and_can_go_on_later(labels, peer):
    with connect(RAW_PORT) as lingering:
        lingering.sendall(line(2))
        with peer.inside():
            assert send_raw(line(1), peer.server)
        assert lingering.recv(1) == b"", "one that waits for the server to close is let go"
        assert "fell silent" in labels.wait(2)["job-state-message"]
        lingering.sendall(b"\f" + line(3) + b"\f")
        wait_for_forms(labels, [1, 2, 3])


def test_a_lone_form_feed_ejects_a_form(labels):
    assert send_raw(b"\f") and send_raw(line(1))
    wait_for_forms(labels, [None, 1])


def test_ebcdic_text_prints_from_an_open_connection_as_its_ascii_twin(labels):
    invoice = "Invoice 17\nTotal 12.50\n\f"
    labels.print(invoice.encode())
    labels.server.cli("modify", "-d", labels.name, "-o", "text-encoding=cp037")
    with connect(RAW_PORT) as connection:
        connection.sendall(invoice.replace("\n", "\x85").encode("cp037"))
        wait_for_jobs(labels, 2)
        job = labels.wait(2)
    assert job["job-name"] == "localhost: Invoice 17" and "silent" not in job["job-state-message"]
    twin, sheet = labels.sheets()
    assert sheet.read_bytes() == twin.read_bytes()
