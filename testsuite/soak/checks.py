"""Compares the sheets in the trays with the jobs that were acknowledged."""
from collections import Counter
from typing import NamedTuple

from PIL import Image

from harness import bar_codes, ipp
from soak.printers import POOLS, PRINTERS, model_of, printers_of
from soak.site import STRANGERS_JOB


class Sheet(NamedTuple):
    number: int | None
    on_other_size: bool
    steps_back: int  # How far back a doubt lets the printer have gone just before it.


def jobs_of(site, queue, orders):
    """Each job's ID, order and last attributes, oldest first. Only a client may have ended one."""
    ids = sorted(job for (name, job), last in site.ended.items()
                 if name == queue and last["job-name"] != STRANGERS_JOB)
    for (name, job), order in site.acknowledged.items():
        assert (name, job) in site.ended, f"{name}: job {job} is lost"
        assert site.ended[name, job]["job-name"] == str(order.number)
    jobs = [(job, orders[int(site.ended[queue, job]["job-name"])], site.ended[queue, job])
            for job in ids]
    for _, order, job in jobs:
        state = ipp.JOB_STATES[job["job-state"]]
        assert state == "completed" or (state == "canceled" and order.cancel_after is not None), job
    return jobs


def read_tray(site, name):
    """The printer's sheets, and how far back a doubt after the last one lets it have gone."""
    printer, model = site.printers[name], PRINTERS[name]
    assert printer.violations() == []
    steps_back = Counter(count for doubt in site.doubts[name]
                         for count in range(doubt.before, doubt.after + 1))
    sheets = []
    for count, file in enumerate(printer.sheets()):
        if count in site.cut_off[name]:
            steps_back[count + 1] += steps_back[count]
            continue  # Whatever it shows, it must come again.
        with Image.open(file) as image:
            on_other_size = bool(model.other_size) and image.height > model.other_size.taller_than
        sheets.append(Sheet(bar_codes.read(file), on_other_size,
                            steps_back[count] * model.sheets_at_once))
    return sheets, steps_back[len(printer.sheets())] * model.sheets_at_once


def check_order(name, jobs, sheets):
    """Follows every way in which the sheets could be those of the jobs, in order."""
    expected, may_skip_to = [], {}
    for _, order, job in jobs:
        start = len(expected)
        expected += order.pages * order.copies
        if ipp.JOB_STATES[job["job-state"]] == "canceled":
            may_skip_to.update({at: len(expected) for at in range(start, len(expected))})

    def with_skips(places):
        for place in sorted(places):
            while place in may_skip_to:
                places.add(place := may_skip_to[place])
        return places

    places = {0}
    for count, (number, steps_back) in enumerate(sheets):
        places |= {max(0, place - back) for place in places for back in range(1, steps_back + 1)}
        following = {place + 1 for place in with_skips(places)
                     if expected[place:place + 1] == [number]}
        if number is None and model_of(name).streams:
            # A cancel has broken the form off before its number.
            following = {may_skip_to[place] for place in with_skips(places) if place in may_skip_to}
        assert following, (f"{name}: sheet {count + 1} is {number}, after {sheets[:count][-4:]};"
                           f" due were {[expected[place:place + 1] for place in places]}")
        places = following
    assert len(expected) in with_skips(places), f"{name}: the last sheets are missing"


def check_order_by_size(name, jobs, tray, late):
    for on_other_size in (False, True):
        sheets, steps_back = [], 0
        for sheet in tray:
            steps_back += sheet.steps_back
            if sheet.on_other_size == on_other_size and sheet.number not in late:
                sheets.append((sheet.number, steps_back))
                steps_back = 0
        check_order(name, [job for job in jobs if job[1].on_other_size == on_other_size], sheets)


def check_order_in_pool(jobs, trays, late, upsets):
    """A member goes back to an earlier job only for a sheet that another had to give up."""
    first_job = {page: job for job, order, _ in reversed(jobs) for page in order.pages}
    resent = Counter(order.number for _, order, _ in jobs)
    ids = [[first_job[sheet.number] for sheet in tray if sheet.number not in late]
           for tray in trays]
    steps_back = sum(after < before for tray in ids for before, after in zip(tray, tray[1:]))
    assert steps_back <= upsets + resent.total() - len(resent)


def check_counts(name, jobs, trays, last_doubts):
    """Each page is there as often as it was asked for, or once more if it came out at a doubt."""
    found = Counter(sheet.number for tray in trays for sheet in tray
                    if sheet.number is not None or not model_of(name).streams)
    least, most = Counter(), Counter()
    for _, order, job in jobs:
        if ipp.JOB_STATES[job["job-state"]] == "completed":
            least.update(order.pages * order.copies)
        most.update(order.pages * order.copies)
    for tray, last_doubt in zip(trays, last_doubts):
        for count, steps_back in enumerate([sheet.steps_back for sheet in tray] + [last_doubt]):
            most.update(sheet.number for sheet in tray[max(0, count - steps_back):count])
    missing, repeated = least - found, found - most
    assert not missing, f"{name}: sheets are missing"
    assert not repeated, f"{name}: sheets are repeated"


def check_queue(site, name, orders):
    """Returns the number of sheets, and of repeats among them."""
    jobs = jobs_of(site, name, orders)
    trays, last_doubts = zip(*(read_tray(site, printer) for printer in printers_of(name)))
    check_counts(name, jobs, trays, last_doubts)
    # A job that was set aside, or had to wait for its renderer, has lost its turn.
    late = {page for job, order, _ in jobs for page in order.pages
            if (name, job) in site.set_aside or order.number in site.passed}
    in_turn = [job for job in jobs if job[1].pages[0] not in late]
    if name in POOLS:
        check_order_in_pool(in_turn, trays, late, site.upsets[name])
    else:
        check_order_by_size(name, in_turn, trays[0], late)
    count = sum(map(len, trays))
    return count, count - sum(job["job-impressions-completed"] for _, _, job in jobs)
