"""The owner's controls for preprinted forms, in Chromium."""
from selenium.webdriver.support.select import Select

from harness.browser import chromium
from harness.program import wait_for

INVOICE = "custom_half_8.5x5.5in"
CHEQUE = "custom_cheque_8.5x7in"


def test_the_owner_says_that_a_form_is_loaded_and_reprints_from_a_form_on(server, tmp_path):
    printer = server.add("compuprint_3046-escpk", media_ready=INVOICE)
    job = printer.submit(b"ONE\fTWO\fTHREE", "text/plain", name="Cheques", media=CHEQUE)
    with chromium("phone", tmp_path) as browser:
        browser.driver.get("http://localhost:8000/printer/")
        browser.see("to be loaded")
        browser.reach("#jobs .loaded")
        browser.look("form-needed")
        browser.click("#jobs .loaded")
        printer.wait(job)

        browser.click("#finished-jobs .choose")
        browser.type("#first-form", "2")
        Select(browser.find("#form-extent")).select_by_value("-")
        browser.look("reprint-forms")
        browser.click("#reprint-forms .primary")
        wait_for(lambda: len(printer.sheets()) == 5, "the reprint")
    sheets = [sheet.read_bytes() for sheet in printer.sheets()]
    assert sheets[3:] == sheets[1:3]
