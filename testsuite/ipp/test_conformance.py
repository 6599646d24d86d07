"""The IPP test suites that come with CUPS, run from another machine. They certify nothing."""
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from PIL import Image

from harness import documents, ipp
from harness.program import wait_for

INSTALLED = Path("/usr/share/cups/ipptool")
SUITES = ("ipp-1.1.test", "ipp-2.0.test", "ipp-everywhere.test")
# How many tests of each suite apply. The others are for what the printer does not advertise.
PASSES = {
    "canon_selphy-cp10": (32, 33, 67),
    "mitsubishi_cp-d80dw": (34, 35, 69),
    "compuprint_3046-escpk": (38, 39, 76),
}


def stand_in(name):
    """A small page for a sample that Debian does not ship."""
    page = Image.new("L" if "gray" in name else "RGB", (24, 36), "silver")
    if dpi := re.search(r"(\d+)dpi\.pwg$", name):
        return documents.pwg_raster([page], (int(dpi[1]),) * 2)
    if name.endswith(".pdf"):
        return documents.pdf([page], dpi=72)
    return documents.encoded(page, "JPEG") if name.endswith(".jpg") else b"%!PS\nshowpage\n"


@pytest.fixture
def suites(tmp_path):
    """A folder with the suites as installed, and every file that they name."""
    folder = tmp_path / "suites"
    folder.mkdir()
    for suite in SUITES:
        text = Path(shutil.copy(INSTALLED / suite, folder)).read_text()
        for name in set(re.findall(r"^\s*FILE ([^$\s]+)", text, re.MULTILINE)):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(stand_in(name))
    return folder


def count_tests(suite):
    text = (INSTALLED / suite).read_text()
    return len(re.findall(r"^\{", text, re.MULTILINE)) + sum(
        map(count_tests, re.findall(r'^INCLUDE "(.*)"', text, re.MULTILINE)))


@pytest.mark.parametrize("driver", PASSES)
def test_the_suites_run_to_their_end_without_a_failure(server, peer, guest, suites, driver):
    # The shortest form is the quickest to draw.
    paper = {"media_default": "custom_third_241.3x93.13mm"} if "compuprint" in driver else {}
    printers = [server.add(driver, name, **paper) for name in ("one", "two", "everywhere")]
    with peer.inside():
        # They run side by side, as each waits some seconds. A stuck ipptool ignores SIGTERM.
        runs = [subprocess.Popen(["timeout", "-s", "KILL", "180", "ipptool", "-t", "-I", "-T", "60",
                                  "-f", "color.jpg", guest.uri(printer.name), f"./{suite}"],
                                 cwd=suites, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                 text=True)
                for printer, suite in zip(printers, SUITES)]
    reports = [run.communicate()[0] for run in runs]

    for suite, run, report in zip(SUITES, runs, reports):
        assert "[FAIL]" not in report and run.returncode == 0, report
        assert report.count("[PASS]") + report.count("[SKIP]") == count_tests(suite), report
    assert tuple(report.count("[PASS]") for report in reports) == PASSES[driver]

    # The suites ask only that a job is accepted.
    for printer in printers:
        wait_for(lambda: not printer.jobs("not-completed"), "the jobs to print", timeout=180)
        states = [ipp.JOB_STATES[job["job-state"]] for job in printer.jobs()]
        assert "aborted" not in states
        assert len(printer.sheets()) >= states.count("completed") > 0
        assert printer.violations() == []
