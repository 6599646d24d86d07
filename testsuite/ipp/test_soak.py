"""Twenty clients print to all three families while faults, cancels and kill -9 strike at random.

scripts/soak runs it at full length. The seed fixes the jobs and the strikes, but not their timing.
"""
import os
import random
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from http.client import HTTPException
from pathlib import Path

from harness import bar_codes, documents
from harness.program import wait_for

JOBS = int(os.environ.get("RIBBON_SOAK_JOBS", 60))
SEED = int(os.environ.get("RIBBON_SOAK_SEED", 1))
CLIENTS = 20
# A D80 prints two 4x6 on one panel, so two sheets can be in progress.
PRINTERS = {"cp760": ("canon_selphy-cp760", "speed=400&media=om_card_54x86mm", 1),
            "cp1300": ("canon_selphy-cp1300", "speed=400&media=om_card_54x86mm", 1),
            "d80": ("mitsubishi_cp-d80dw", "speed=200", 2),
            "compuprint": ("compuprint_3046-escpk", "speed=50", 1)}
FAULTS = ["paper-out", "ribbon-out", "jam", "cover-open", "unplugged"]
SERVER_GONE = (ConnectionError, HTTPException)


@dataclass
class Order:
    """What a client means to print."""
    number: int
    printer: str
    format: str
    pages: list
    copies: int
    cancel_after: float | None

    def document(self):
        if self.format == "text":
            return "\f".join(map(bar_codes.text, self.pages)).encode()
        pictures = [bar_codes.picture(page) for page in self.pages]
        if self.format in ("JPEG", "PNG"):
            return documents.encoded(pictures[0], self.format)
        return getattr(documents, self.format)(pictures, (24, 24) if "pwg" in self.format else 24)


def plan(dice, number):
    printer = dice.choice(list(PRINTERS))
    format = dice.choice(["JPEG", "PNG", "pdf", "pwg_raster", "apple_raster"]
                         + ["text"] * 3 * (printer == "compuprint"))
    pages = 1 if format in ("JPEG", "PNG") else dice.choice([1, 1, 2, 3])
    return Order(number, printer, format, [4 * number + page for page in range(pages)],
                 dice.choice([1, 1, 1, 2]), dice.uniform(0, 1) if dice.random() < 0.12 else None)


@dataclass
class Soak:
    server: object
    printers: dict
    dice: random.Random
    acknowledged: dict = field(default_factory=dict)  # (printer, job ID): order
    sheets_at_kills: dict = field(default_factory=lambda: {name: [] for name in PRINTERS})
    strikes: Counter = field(default_factory=Counter)

    def send(self, order):
        printer = self.printers[order.printer]
        printer = printer.seen_by(replace(printer.client, user=f"client{order.number % CLIENTS}"))
        # An unanswered job is sent again, as a client would: the server may have it twice.
        job = persist(lambda: printer.submit(order.document(), name=str(order.number),
                                             copies=order.copies))
        self.acknowledged[order.printer, job] = order
        if order.cancel_after is not None:
            time.sleep(order.cancel_after)
            persist(lambda: printer.request("Cancel-Job", job_id=job))
        # Some clients wait for their print, so that jobs keep arriving until the end.
        if order.number % 2:
            wait_for(lambda: persist(lambda: printer.job(job))["job-state"] > 6,
                     f"job {job} of {order.printer}", timeout=600)

    def strike(self, kills):
        printer = self.printers[self.dice.choice(list(PRINTERS))]
        strike = self.dice.choice(FAULTS + ["pause"] + ["kill -9"] * 2 * kills)
        # On a slow machine, kills could otherwise follow too closely for any sheet to come out.
        if strike == "kill -9" and all(counts[-1:] == [len(self.printers[name].sheets())]
                                       for name, counts in self.sheets_at_kills.items()):
            return
        self.strikes[strike] += 1
        if strike == "kill -9":
            self.server.kill()
            for name, counts in self.sheets_at_kills.items():
                counts.append(len(self.printers[name].sheets()))
            self.server.start()
        elif strike == "pause":
            printer.do("Pause-Printer")
            time.sleep(self.dice.uniform(0, 0.3))
            printer.do("Resume-Printer")
        else:
            printer.fault(strike)
            time.sleep(self.dice.uniform(0, 0.5))
            printer.fault(None)
            # A SELPHY that comes back jammed or open cannot say whether its last sheet came out, so
            # that sheet is printed again. Each printer gets to be seen before its next fault.
            if strike == "unplugged":
                wait_for(lambda: "offline" not in printer.reasons(), "the reconnection")

    def run(self, orders, kills):
        with ThreadPoolExecutor(CLIENTS) as clients:
            sending = [clients.submit(self.send, order) for order in orders]
            while not all(each.done() for each in sending):
                time.sleep(self.dice.uniform(0, 0.5))
                self.strike(kills)
        for each in sending:
            each.result()
        wait_for(lambda: not any(printer.jobs("not-completed")
                                 for printer in self.printers.values()), "the last job", 600)


def persist(request):
    def answered():
        try:
            return [request()]
        except SERVER_GONE:
            return None
    return wait_for(answered, "the server")[0]


def check_sheets(soak, name, orders):
    """Follows every way in which the sheets could be those of the jobs, in order."""
    printer = soak.printers[name]
    assert printer.violations() == []
    expected, may_skip_to = [], {}
    jobs = {job["job-id"]: job for job in printer.jobs()}
    for (owner, job_id), order in soak.acknowledged.items():
        assert owner != name or jobs[job_id]["job-name"] == str(order.number)
    for job_id in sorted(jobs):
        order = orders[int(jobs[job_id]["job-name"])]
        start = len(expected)
        expected += order.pages * order.copies
        if printer.state(job_id) != "completed":
            assert printer.state(job_id) == "canceled" and order.cancel_after is not None
            may_skip_to.update({at: len(expected) for at in range(start, len(expected))})

    def with_skips(places):
        for place in sorted(places):
            while place in may_skip_to:
                places.add(place := may_skip_to[place])
        return places

    numbers = [bar_codes.read(sheet) for sheet in printer.sheets()]
    places = {0}
    for count, number in enumerate(numbers):
        if count in soak.sheets_at_kills[name]:
            places |= {max(0, place - back) for place in places
                       for back in range(1, PRINTERS[name][2] + 1)}
        following = {place + 1 for place in with_skips(places) if expected[place:][:1] == [number]}
        assert following, (f"{name}: sheet {count + 1} is {number}, after {numbers[:count][-4:]};"
                           f" due were {[expected[place:][:1] for place in places]}")
        places = following
    assert len(expected) in with_skips(places), f"{name}: the last sheets are missing"
    return len(numbers), len(numbers) - sum(job["job-impressions-completed"]
                                            for job in jobs.values())


def at_rest(server):
    """Threads, descriptors and MiB of memory: the least seen in a second."""
    def look():
        time.sleep(0.1)
        process = Path(f"/proc/{server.process.pid}")
        pages = int((process / "statm").read_text().split()[1])
        return (len(os.listdir(process / "task")), len(os.listdir(process / "fd")),
                round(pages * os.sysconf("SC_PAGESIZE") / 2**20, 1))
    return tuple(map(min, zip(*(look() for _ in range(10)))))


def test_every_acknowledged_sheet_comes_out_once_and_in_order(server):
    dice = random.Random(SEED)
    orders = [plan(dice, number) for number in range(JOBS)]
    printers = {name: server.add(driver, name, query) for name, (driver, query, _) in
                PRINTERS.items()}
    soak = Soak(server, printers, dice)

    # A kill hides a leak, so the last jobs all go through one process.
    soak.run(orders[:JOBS * 6 // 10], kills=True)
    soak.run(orders[JOBS * 6 // 10:JOBS * 7 // 10], kills=False)
    before = at_rest(server)
    soak.run(orders[JOBS * 7 // 10:], kills=False)
    after = at_rest(server)

    sheets, repeats = map(sum, zip(*(check_sheets(soak, name, orders) for name in PRINTERS)))
    assert after[:2] == before[:2]
    cancels = sum(order.cancel_after is not None for order in orders)
    print(f"\nSeed {SEED}: {JOBS} jobs, {sheets} sheets ({repeats} repeated after a kill),"
          f" {cancels} cancels, strikes {dict(soak.strikes)}\n"
          f"Threads, descriptors and MiB before the last {JOBS - JOBS * 7 // 10} jobs {before},"
          f" and after them {after}")
