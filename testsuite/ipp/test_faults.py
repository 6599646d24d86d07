"""A fault is shown with its remedy, and printing resumes by itself after the cure."""
import pytest

from harness import documents
from harness.documents import numbered
from harness.program import wait_for

DRIVERS = ["canon_selphy-cp760", "canon_selphy-cp1300", "mitsubishi_cp-d80dw",
           "compuprint_3046-escpk"]
FAULTS = ["paper-out", "ribbon-out", "jam", "cover-open", "unplugged", "power-off"]


@pytest.mark.parametrize("driver", DRIVERS)
def test_a_job_waits_out_every_fault(server, driver, stopwatch):
    printer = server.add(driver)
    for count, fault in enumerate(FAULTS, start=1):
        printer.fault(fault)
        job = printer.submit(documents.pwg_raster([numbered(0, (20, 20))]))
        wait_for(lambda: printer.job(job)["job-state-message"].endswith("resumes by itself."),
                 f"the remedy for {fault}")
        assert printer.reasons() != ["none"]
        assert len(printer.sheets()) == count - 1

        with stopwatch("From the cure of a fault until an instant printer has printed"):
            printer.fault(None)
            assert printer.wait(job)["job-state-message"] == "Printed."
        wait_for(lambda: printer.reasons() == ["none"], f"{fault} to clear")
        assert len(printer.sheets()) == count
    assert printer.violations() == []


def test_an_idle_printer_shows_a_fault_and_its_end(selphy):
    selphy.fault("unplugged")
    selphy.wait_for_reason("offline")
    assert "connect its cable" in selphy.attributes()["printer-state-message"]
    selphy.fault(None)
    selphy.wait_for_reason("none")


def test_a_job_for_other_media_waits_and_names_both(server):
    printer = server.add("canon_selphy-cp1300")
    job = printer.submit(documents.photo(), media="om_card_54x86mm")
    printer.wait_for_reason("media-needed")
    message = printer.job(job)["job-state-message"].lower()
    assert "postcard" in message and "card" in message.replace("postcard", "")
    printer.do("Cancel-Job", job_id=job)
    printer.wait(job, "canceled")
    printer.wait_for_reason("none")
    assert printer.sheets() == []


def test_the_default_log_shows_the_end_of_a_fault(start_server):
    server = start_server(log_level="warn")
    printer = server.add("canon_selphy-cp10", "selphy")
    printer.fault("unplugged")
    wait_for(lambda: "unplugged" in server.log(), "the fault")
    assert "ready" not in server.log()
    printer.fault(None)
    wait_for(lambda: "[selphy] The printer is ready again." in server.log(), "the recovery")
