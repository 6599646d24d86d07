"""One queue over several printers."""
import numpy
import pytest
from PIL import Image

from harness import documents
from harness.documents import numbered, photo
from harness.program import wait_for
from harness.unplugging import TIMED, unplug_after_last_data

CARD, POSTCARD = "om_card_54x86mm", "jpn_hagaki_100x148mm"
SELPHY = "canon_selphy-cp760"


def pool_of(server, *members):
    server.cli("add", "-d", "party", "-v", "pool://" + ",".join(each.name for each in members))
    return server.printer("party")


def pair(server, speed="instant"):
    """Two models of one family."""
    left, right = (server.add(driver, name, f"speed={speed}&media={CARD}")
                   for driver, name in ((SELPHY, "left"), ("canon_selphy-cp1300", "right")))
    return left, right, pool_of(server, left, right)


def test_copies_are_shared_out_and_the_job_says_where_they_are(server):
    left, right, party = pair(server, 60)
    job = party.print(photo(1), media=CARD, copies=6)
    assert left.numbers() + right.numbers() == [1] * 6 and left.sheets() and right.sheets()
    assert "left" in job["job-state-message"] and "right" in job["job-state-message"]


def test_a_job_goes_to_the_member_with_its_media_and_takes_that_ones_colour(server):
    left = server.add(SELPHY, "left", "speed=instant")
    right = server.add(SELPHY, "right", f"speed=instant&media={CARD}", saturation=-100)
    party = pool_of(server, left, right)
    assert party.print(photo(3), media=CARD)["job-state-message"] == "Printed on right."
    assert party.print(photo(3), media=POSTCARD)["job-state-message"] == "Printed on left."
    with Image.open(right.sheets()[0]) as sheet:
        assert numpy.ptp(sheet.getpixel((sheet.width // 2, sheet.height // 2))) <= 2
    assert left.numbers() == [3]


@pytest.mark.parametrize("fault", ["paper-out", "jam", "unplugged"])
def test_a_members_sheets_go_to_the_other_in_their_order(server, fault):
    left, right, party = pair(server, 100)
    job = party.submit(documents.pwg_raster([numbered(page) for page in range(6)]), media=CARD)
    wait_for(lambda: left.sheets() or right.sheets(), "the first sheet")
    first, other = (left, right) if left.sheets() else (right, left)
    first.fault(fault)
    wait_for(other.sheets, "the other printer")
    assert party.attributes()["printer-state"] != 5
    first.fault(None)
    party.wait(job)
    assert sorted(first.numbers() + other.numbers()) == list(range(6))
    assert other.numbers() == sorted(other.numbers())


@pytest.mark.parametrize("family", TIMED)
def test_a_sheet_that_an_unplugged_member_may_finish_stays_there(start_server, family):
    server = start_server(wire_trace="true")
    driver, name, query = TIMED[family][:3]
    left = server.add(driver, name, query)
    right = server.add(driver, "right", "speed=instant&" + query.partition("&")[2])
    party = pool_of(server, left, right)
    right.do("Pause-Printer")
    wait_for(lambda: "media-ready" in party.attributes(), "the pool")
    doubtful = party.submit(photo(1), media=TIMED[family][3])
    unplug_after_last_data(left, family)
    right.do("Resume-Printer")
    party.print(photo(2), media=TIMED[family][3])
    party.wait(doubtful, "pending")
    assert "may still finish" in party.job(doubtful)["job-state-message"]
    left.fault(None)
    party.wait(doubtful)
    assert (left.numbers(), right.numbers()) == ([1], [2])


def test_a_pool_is_blocked_only_when_all_are_and_outlasts_a_kill(server):
    left, right, party = pair(server)
    left.fault("unplugged")
    wait_for(lambda: "left:" in party.attributes()["printer-state-message"], "the note")
    assert party.reasons() == ["none"]
    right.fault("unplugged")
    party.wait_for_reason("offline")
    job = party.submit(photo(1), media=CARD)
    server.kill()
    right.fault(None)
    server.start()
    party.wait(job)
    assert right.numbers() == [1]


def test_try_now_gives_a_member_that_cannot_see_its_refill_a_sheet(server):
    left, right = (server.add("canon_selphy-cp10", name) for name in ("left", "right"))
    party = pool_of(server, left, right)
    left.fault("paper-out")
    for number in (1, 2):
        party.print(photo(number))
    left.fault(None)
    right.do("Pause-Printer")
    party.do("Resume-Printer")
    party.print(photo(3))
    assert (left.numbers(), right.numbers()) == ([3], [1, 2])


def test_members_can_be_changed_but_not_deleted(server):
    left, right, party = pair(server)
    assert "party" in server.cli("delete", "-d", "left", check=False).stderr
    server.cli("modify", "-d", "party", "-v", "pool://right")
    server.cli("delete", "-d", "left")
    party.print(photo(1), media=CARD)
    assert right.numbers() == [1]


def test_a_pool_is_of_distinct_photo_printers_of_one_family(server):
    pair(server)
    server.add("mitsubishi_cp-d80dw", "d80")
    server.add("compuprint_3046-escpk", "forms")
    for members, cause in (("left,d80", "family"), ("forms", "only photo"), ("left,left", "same"),
                           ("party", "a pool itself"), ("left,absent", "no such printer")):
        result = server.cli("add", "-d", "bad", "-v", f"pool://{members}", check=False)
        assert result.returncode != 0 and cause in result.stderr


def test_two_members_cannot_be_made_the_same_printer(server):
    left, right, party = pair(server)
    result = server.cli("modify", "-d", "right", "-v", f"sim://left?speed=instant&media={CARD}",
                        check=False)
    assert result.returncode != 0 and "same printer as left" in result.stderr
    left.do("Pause-Printer")
    party.print(photo(1), media=CARD)
    assert (left.numbers(), right.numbers()) == ([], [1])


@pytest.mark.parametrize("family", TIMED)
def test_a_member_that_leaves_with_a_sheet_in_doubt_still_has_that_sheet(start_server, family):
    server = start_server(wire_trace="true")
    driver, name, query, media = TIMED[family][:4]
    left = server.add(driver, name, query)
    right = server.add(driver, "right", "speed=instant&" + query.partition("&")[2])
    party = pool_of(server, left, right)
    right.do("Pause-Printer")
    wait_for(lambda: "media-ready" in party.attributes(), "the pool")
    doubtful = party.submit(photo(1), media=media)
    unplug_after_last_data(left, family)
    right.do("Resume-Printer")
    server.cli("modify", "-d", "party", "-v", "pool://right")
    party.print(photo(2), media=media)
    assert "may still finish" in party.job(doubtful)["job-state-message"]
    for change in (["delete"], ["modify", "-v", "sim://spare"]):
        refused = server.cli(*change, "-d", name, check=False)
        assert refused.returncode != 0 and f"job {doubtful} of the pool" in refused.stderr

    left.fault(None)
    party.wait(doubtful)
    party.print(photo(3), media=media)
    assert (left.numbers(), right.numbers()) == ([1], [2, 3])
    server.cli("delete", "-d", name)
    party.print(photo(4), media=media)


def test_a_pool_has_no_ribbon_of_its_own(server):
    pair(server)
    result = server.cli("modify", "-d", "party", "-o", "ribbon-sheets=36", check=False)
    assert result.returncode != 0 and "each of the pool's printers" in result.stderr
