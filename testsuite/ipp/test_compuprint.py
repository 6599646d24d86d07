"""The Compuprint behind the server: on its simulator, and on a network port that stops reading."""
import socket
import threading

import numpy
import pytest
from PIL import Image

from harness import documents
from harness.program import PROGRAM, preview, wait_for

DRIVER = "compuprint_3046-escpk"
HALF_FORM = "custom_half_8.5x5.5in"
RAW = "application/vnd.ribbon-printer-app.raw"
RESET = b"\0\0\0\x11\x18\x1b@"


def pixels(sheet):
    with Image.open(sheet) as image:
        return numpy.asarray(image)


def dense_page():
    """Half a form of noise: some 170 kB, and a minute of printing."""
    noise = numpy.random.default_rng(1).integers(0, 2, (990, 1440), "u1") * 255
    return documents.encoded(Image.fromarray(noise), "PNG")


def test_text_graphics_and_raw_jobs_each_take_their_own_forms(server):
    printer = server.add(DRIVER)
    job = printer.print("Total: 12 €\n".encode(), "text/plain", media=HALF_FORM, copies=2,
                        missing_characters="respell")
    assert "€ as EUR" in job["job-state-message"]
    printer.print(documents.photo(), "image/jpeg", media="iso_a4_210x297mm")
    printer.print(b"\x1bC\0\x02LEDGER\r\f", RAW)
    assert [pixels(sheet).shape for sheet in printer.sheets()] == [
        (1980, 3060), (1980, 3060), (4200, 2976), (720, 3060)]
    assert printer.violations() == []


def test_a_job_waits_for_paper_and_carries_on_unaided(server):
    printer = server.add(DRIVER, media_default=HALF_FORM)
    printer.fault("paper-out")
    job = printer.submit(b"one\ftwo", "text/plain")
    printer.wait(job, "processing")
    printer.wait_for_reason("media-empty")
    assert printer.sheets() == []
    printer.fault(None)
    printer.wait(job)
    assert len(printer.sheets()) == 2 and printer.reasons() == ["none"]


@pytest.mark.parametrize("driver, fault", [(DRIVER, "power-off"),
                                           ("compuprint_3046-oki", "unplugged")])
def test_a_break_in_mid_job_loses_no_form_and_keeps_the_perforation(server, driver, fault):
    printer = server.add(driver, query=f"speed=100&media={HALF_FORM}")
    job = printer.submit(dense_page(), "image/png", media=HALF_FORM, copies=3)
    wait_for(printer.sheets, "the first form")
    printer.fault(fault)
    printer.wait_for_reason("offline")
    printer.fault(None)
    printer.wait(job)
    sheets = [pixels(sheet) for sheet in printer.sheets()]
    assert sum(numpy.array_equal(sheet, sheets[0]) for sheet in sheets) == 3
    assert len(sheets) <= 4 and printer.violations() == []


class NetworkPrinter:
    """A raw TCP port that reads only while it has paper, and keeps all that it has read."""

    def __init__(self):
        self.listener = socket.socket()
        self.listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        self.listener.bind(("127.0.0.1", 0))
        self.listener.listen()
        self.uri = f"socket://127.0.0.1:{self.listener.getsockname()[1]}"
        self.has_paper = threading.Event()
        self.received = bytearray()
        self.thread = threading.Thread(target=self.serve)
        self.thread.start()

    def serve(self):
        while self.has_paper.wait():
            try:
                connection, _ = self.listener.accept()
            except OSError:
                return
            with connection:
                while data := connection.recv(65536):
                    self.received += data

    def close(self):
        self.has_paper.set()
        self.listener.shutdown(socket.SHUT_RDWR)
        self.thread.join()
        self.listener.close()


@pytest.fixture
def network_printer(own_network):
    printer = NetworkPrinter()
    yield printer
    printer.close()


@pytest.mark.parametrize("ending", ["cancel", "kill"])
def test_a_form_cut_short_on_a_stalled_port_is_fed_out_once(network_printer, server, ending,
                                                            tmp_path):
    printer = server.add(DRIVER, device=network_printer.uri, media_default=HALF_FORM)
    job = printer.submit(dense_page(), "image/png", printer_resolution=(360, 360))
    wait_for(lambda: "busy" in printer.attributes()["printer-state-message"], "the stall")
    assert printer.state(job) == "processing" and printer.reasons() == ["none"]
    if ending == "kill":
        server.kill()
        server.start()
    printer.do("Cancel-Job", job_id=job)
    printer.wait(job, "canceled")
    network_printer.has_paper.set()
    printer.print(b"_", "text/plain")
    wait_for(lambda: network_printer.received.endswith(b"_\r\f\x1b@"), "the last form")

    (tmp_path / "wire.prn").write_bytes(network_printer.received)
    preview(DRIVER, tmp_path / "wire.prn", tmp_path / "sheet.png", media=HALF_FORM)
    assert len(list(tmp_path.glob("sheet*.png"))) == 2
    assert (pixels(tmp_path / "sheet-2.png") == 0).nonzero()[0].max() < 60


def test_an_escp_invoice_arrives_byte_for_byte_through_lp_raw(server, guest, desktop, tmp_path):
    logo = b"\x1b*\x27\0\1" + bytes(range(256)) * 3
    invoice = (b"\x1b@\x1bC\x21" + logo + b"\r\n\x1bEINVOICE 42\x1bF M\x81ller\r\n"
               b"Total \x1b-\x01100.00\x1b-\0\r\n\f")
    wire = tmp_path / "wire.prn"
    printer = server.add(DRIVER, device=f"file://{wire}")
    desktop.add("invoices", guest.uri(printer.name))
    desktop.lp("invoices", invoice, "-o", "raw")
    desktop.finish()
    assert wire.read_bytes() == RESET + invoice


def test_a_charset_outlasts_a_restart_and_a_queue_can_name_one_or_default_to_raw(server, tmp_path):
    wire = tmp_path / "wire.prn"
    printer = server.add(DRIVER, device=f"file://{wire}", text_encoding="iso-8859-15",
                         missing_characters="respell")
    job = printer.submit("ilość".encode("cp852"), "text/plain; charset=IBM852",
                         job_hold_until="indefinite")
    server.stop()
    server.start()
    printer.do("Release-Job", job_id=job)
    printer.wait(job)
    printer.print("5 €".encode("iso-8859-15"))
    assert b"ilosc\r" in wire.read_bytes() and b"5 EUR\r" in wire.read_bytes()

    server.cli("modify", "-d", printer.name, "-o", "untyped-data=raw", "-o", "raw-form-feed=true")
    printer.print(b"\xa4\tledger\n")
    assert wire.read_bytes().endswith(b"\x1b@\xa4\tledger\n\f")


def test_a_silent_name_server_holds_up_neither_a_cancel_nor_a_shutdown(own_network, start_server,
                                                                       tmp_path):
    (tmp_path / "resolv.conf").write_text("nameserver 127.0.0.1\noptions timeout:30 attempts:5\n")
    (tmp_path / "nsswitch.conf").write_text("passwd: files\ngroup: files\nhosts: files dns\n")
    mounts = "".join(f"mount --bind {tmp_path}/{name} /etc/{name} && "
                     for name in ("resolv.conf", "nsswitch.conf"))
    server = start_server(command=("unshare", "-m", "sh", "-c", mounts + 'exec "$@"', "-", PROGRAM))
    printer = server.add(DRIVER, device="socket://invoices.test")
    with socket.socket(type=socket.SOCK_DGRAM) as name_server:
        name_server.bind(("127.0.0.1", 53))
        name_server.settimeout(20)
        job = printer.submit(b"one", "text/plain")
        printer.submit(b"two", "text/plain")
        while b"invoices" not in name_server.recv(512):
            pass
        printer.do("Cancel-Job", job_id=job)
        printer.wait(job, "canceled", timeout=20)
        server.stop()
