"""Without ipp-attribute-fidelity, a standard value that cannot be had gives way to the nearest."""
import pytest

from harness import documents, ipp
from harness.documents import photo
from harness.marks import COMPUPRINT, D80, MARK, SELPHY, mark_on, marked, near

SUBSTITUTES = {
    "canon_selphy-cp10": [
        ("sides", "two-sided-long-edge", "one-sided"),
        ("printer-resolution", (600, 600), (300, 300)),
        ("media-type", "stationery", "photographic-glossy"), ("output-bin", "face-down", "auto"),
        ("multiple-document-handling", "single-document", "separate-documents-collated-copies"),
        ("print-rendering-intent", "relative", "auto"), ("copies", 0, 1), ("finishings", 4, 3),
        ("print-color-mode", "bi-level", "monochrome"), ("print-scaling", "stretch", "auto"),
        ("media", "iso_a4_210x297mm", "om_card_54x86mm"), ("job-hold-until", "later", "no-hold"),
        ("number-up", 6, 4), ("page-ranges", range(0, 3), range(1, 3))],
    COMPUPRINT[0]: [("print-color-mode", "color", "monochrome"),
                    ("printer-resolution", (300, 300), (360, 360)),
                    ("printer-resolution", (150, 150), (180, 180))],
}


@pytest.mark.parametrize("driver", SUBSTITUTES)
def test_the_nearest_value_is_used_and_reported_and_the_job_prints(server, driver):
    paper = {"media": "custom_third_241.3x93.13mm"} if driver == COMPUPRINT[0] else {}
    printer = server.add(driver, **paper)
    for name, asked, used in SUBSTITUTES[driver]:
        assert printer.request("Validate-Job", {ipp.JOB: {name: asked}}).status == "ok-ignored"
        reply = printer.send(photo(), **{name: asked})
        assert reply.status == "ok-ignored", (name, reply)
        assert reply.each(ipp.UNSUPPORTED) == [{name: [asked]}] and name in reply["status-message"]
        job = printer.wait(reply["job-id"])
        assert job[name] == used and f'{name} "' in job["job-state-message"]
    assert len(printer.sheets()) == len(SUBSTITUTES[driver]) and printer.violations() == []


def test_a_page_for_a_size_that_the_model_lacks_is_fitted_to_what_is_loaded(server):
    printer = server.add(SELPHY[0], media="om_card_54x86mm")
    wanted = {"media-size": {"x-dimension": 20000, "y-dimension": 29600}, "media-source": "tray-2"}
    printer.print(photo(), media="jpn_hagaki_100x148mm")  # By now the cassette has been seen.
    reply = printer.send(documents.pdf([marked(SELPHY, 127)], dpi=63.5), media_col=wanted,
                         print_scaling="none")
    job = printer.wait(reply["job-id"])
    assert (job["media"], job["print-scaling"]) == ("jpn_hagaki_100x148mm", "fit")
    assert mark_on(printer.sheets()[1], SELPHY) == near(MARK, 0.03)


def test_a_cut_that_the_size_does_not_allow_is_left_out_unless_the_client_insists(server):
    printer = server.add(D80[0])
    job = {ipp.JOB: {"media": "na_5x7_5x7in", "finishings": 11}}
    reply = printer.request("Create-Job", job)
    assert reply.each(ipp.UNSUPPORTED) == [{"finishings": [11]}]
    assert printer.job(reply["job-id"])["finishings"] == 3
    assert printer.request("Create-Job", job, ipp_attribute_fidelity=True).status == (
        "values-not-supported")
    result = server.cli("submit", "-o", "media=5x7 finishings=trim", input="x", check=False)
    assert result.returncode == 1 and len(printer.jobs()) == 1


def test_our_own_options_are_never_replaced(selphy):
    for name, value in {"brightness": 101, "borderless": "perhaps", "zoom": 5}.items():
        reply = selphy.send(photo(), **{name: value})
        assert reply.status == "values-not-supported" and name in reply["status-message"]


def test_keywords_match_in_any_letter_case(server):
    printer = server.add(D80[0])
    job = printer.job(printer.do("Create-Job", {ipp.JOB: {
        "finishings-col": {"finishing-template": "Trim"}, "media": "NA_INDEX-4X6_4X6IN",
        "sides": "One-Sided", "print-scaling": "FIT", "job-hold-until": "Indefinite"}},
        ipp_attribute_fidelity=True)["job-id"])
    assert [job[name] for name in ("finishings", "media", "print-scaling", "job-hold-until")] == [
        11, "na_index-4x6_4x6in", "fit", "indefinite"]


def test_the_command_line_says_what_became_of_each_job(server, selphy):
    selphy.wait(selphy.send(photo(), name="Two sides", sides="two-sided-long-edge")["job-id"])
    listed = server.cli("jobs")
    assert listed.stdout == "1 completed    tester           Two sides\n"
    assert listed.stderr == (
        '    Printed. sides "two-sided-long-edge" is not available, so one-sided is used.\n')
