"""Twenty clients print to all three families and a pool, some of them on the wrong size, while
faults, cancels and kill -9 strike at random.

scripts/soak runs it at full length. The seed fixes the jobs and the strikes, but not their timing.
"""
import itertools
import os
import random
import threading
import time
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from http.client import HTTPException
from pathlib import Path

from PIL import Image

from harness import bar_codes, documents, ipp
from harness.figures import figures
from harness.program import SANITIZED, wait_for

JOBS = int(os.environ.get("RIBBON_SOAK_JOBS", 60))
SEED = int(os.environ.get("RIBBON_SOAK_SEED", 1))
CLIENTS = 20
CARD, POSTCARD = "om_card_54x86mm", "jpn_hagaki_100x148mm"
CARDS = f"speed=400&media={CARD}"
PRINTERS = {"cp760": ("canon_selphy-cp760", CARDS), "cp1300": ("canon_selphy-cp1300", CARDS),
            "left": ("canon_selphy-cp760", CARDS), "right": ("canon_selphy-cp790", CARDS),
            # At this speed it would doze off whenever the machine stalls for three seconds.
            "d80": ("mitsubishi_cp-d80dw", "speed=200&sleep-minutes=0"),
            "compuprint": ("compuprint_3046-escpk", "speed=50")}
POOL, MEMBERS = "party", ("left", "right")
# Each queue's share of the jobs. A D80's sheet costs several times a card's in CPU.
SHARES = {"cp760": 25, "cp1300": 20, POOL: 35, "d80": 8, "compuprint": 12}
FAULTS = ["paper-out", "ribbon-out", "jam", "cover-open"]
WATCHED = ["job-id", "job-name", "job-state", "job-state-message", "job-impressions-completed"]
SERVER_GONE = (ConnectionError, HTTPException)


@dataclass
class Order:
    """What a client means to print."""
    number: int
    queue: str
    format: str
    pages: list
    copies: int
    media: str | None
    cancel_after: float | None

    def document(self):
        if self.format == "text":
            return "\f".join(map(bar_codes.text, self.pages)).encode()
        pictures = [bar_codes.picture(page) for page in self.pages]
        if self.format in ("JPEG", "PNG"):
            return documents.encoded(pictures[0], self.format)
        return getattr(documents, self.format)(pictures, (24, 24) if "pwg" in self.format else 24)


def plan(dice, number, page_numbers):
    queue, = dice.choices(list(SHARES), list(SHARES.values()))
    format = dice.choice(["JPEG", "PNG"] * 3 + ["pdf", "pwg_raster", "apple_raster"]
                         + ["text"] * 6 * (queue == "compuprint"))
    pages = 1 if format in ("JPEG", "PNG") else dice.choice([1, 1, 2, 3])
    media = None if queue in ("d80", "compuprint") else CARD
    if queue == "cp760" and dice.random() < 0.12:
        media = POSTCARD
    return Order(number, queue, format, list(itertools.islice(page_numbers, pages)),
                 dice.choice([1, 1, 1, 2]), media,
                 dice.uniform(0, 1) if dice.random() < 0.12 else None)


@dataclass
class Doubt:
    """Something after which the manual lets a printer repeat a sheet, and how many of its sheets
    were out just before and just after."""
    before: int
    after: int


@dataclass
class Soak:
    server: object
    printers: dict
    queues: dict
    dice: random.Random
    acknowledged: dict = field(default_factory=dict)  # (queue, job ID): order
    ended: dict = field(default_factory=dict)  # (queue, job ID): its last attributes
    set_aside: set = field(default_factory=set)  # (queue, job ID)
    doubts: dict = field(default_factory=lambda: defaultdict(list))  # By printer.
    cut_off: set = field(default_factory=set)  # Which of the Compuprint's forms a cable spoilt.
    strikes: Counter = field(default_factory=Counter)
    upsets_in_pool: int = 0
    sheets_at_kill: int = -1
    room: threading.Condition = field(default_factory=threading.Condition)

    def send(self, order):
        queue = self.queues[order.queue]
        queue = queue.seen_by(replace(queue.client, user=f"client{order.number % CLIENTS}"))
        options = {"media": order.media} if order.media else {}
        # An unanswered job is sent again, as a client would: the server may have it twice.
        job = persist(lambda: queue.submit(order.document(), name=str(order.number),
                                           copies=order.copies, **options))
        self.acknowledged[order.queue, job] = order
        if order.cancel_after is not None:
            time.sleep(order.cancel_after)
            persist(lambda: queue.request("Cancel-Job", job_id=job))
        # Some clients wait for their print, so that jobs keep arriving until the end.
        if order.number % 2 and order.media != POSTCARD:
            with self.room:
                assert self.room.wait_for(lambda: (order.queue, job) in self.ended, 600), order

    def look_after(self):
        """Notes what has ended, which the server will forget, and does what it asks an owner to.
        Returns the number of jobs that have not ended."""
        waiting = 0
        for name, queue in self.queues.items():
            last = max((job for owner, job in self.ended if owner == name), default=0)
            ids = [job for job in range(1, last + 200) if (name, job) not in self.ended]
            reply = queue.do("Get-Jobs", job_ids=ids, requested_attributes=WATCHED)
            for job in reply.each(ipp.JOB):
                if job["job-state"] > 6:
                    self.ended[name, job["job-id"]] = job
                    continue
                waiting += 1
                if "Set aside" in job["job-state-message"]:
                    self.set_aside.add((name, job["job-id"]))
                    queue.request("Release-Job", job_id=job["job-id"])
        for printer in self.printers.values():
            message = "printer-state-message"
            told = printer.do("Get-Printer-Attributes", requested_attributes=message)[message]
            if any(words in told for words in ("failed", "off and on")):
                printer.do("Resume-Printer")
        with self.room:
            self.room.notify_all()
        return waiting

    def strike(self, kills):
        name = self.dice.choice(list(PRINTERS))
        strike = self.dice.choice(FAULTS + ["unplugged", "unplugged, then a fault", "pause"]
                                  + ["power-off"] * (name != "compuprint")
                                  + ["kill -9"] * 2 * kills)
        if strike == "kill -9":
            return self.kill()
        self.strikes[strike] += 1
        if strike == "pause":
            self.upsets_in_pool += len(MEMBERS) * (name in MEMBERS)
            queue = self.queues[POOL if name in MEMBERS else name]
            queue.do("Pause-Printer")
            time.sleep(self.dice.uniform(0, 0.3))
            queue.do("Resume-Printer")
            return
        self.upsets_in_pool += name in MEMBERS
        printer = self.printers[name]
        faults = ["unplugged", self.dice.choice(FAULTS)] if "then" in strike else [strike]
        before = len(printer.sheets())
        cut_before = figures(printer)["forms-cut-off"]
        for fault in faults:
            printer.fault(fault)
            time.sleep(self.dice.uniform(0, 0.5))
            if fault == "unplugged":
                in_printer = len(printer.sheets())
        printer.fault(None)
        if faults[0] in FAULTS:
            return
        # So that each strike is the whole of what has happened to an unplugged printer.
        wait_for(lambda: "offline" not in printer.reasons(), "the reconnection")
        selphy = "selphy" in PRINTERS[name][0]
        if (selphy and strike == "power-off") or (name == "cp1300" and faults[1:] == ["jam"]):
            self.doubts[name].append(Doubt(before, len(printer.sheets())))
        elif figures(printer)["forms-cut-off"] > cut_before:
            self.cut_off.add(in_printer)
            wait_for(lambda: len(printer.sheets()) > in_printer, "the spoilt form")

    def kill(self):
        # On a slow machine, kills could otherwise follow too closely for any sheet to come out.
        if sum(len(each.sheets()) for each in self.printers.values()) < self.sheets_at_kill + 4:
            return
        self.strikes["kill -9"] += 1
        self.upsets_in_pool += len(MEMBERS)
        self.server.kill()
        counts = {name: len(printer.sheets()) for name, printer in self.printers.items()}
        for name, count in counts.items():
            self.doubts[name].append(Doubt(count, count))
        self.sheets_at_kill = sum(counts.values())
        self.server.start()

    def print_the_postcards(self):
        self.strikes["other size loaded"] += 1
        printer = self.printers["cp760"]
        printer.fault("wrong-media")

        def all_out():
            self.look_after()
            return all(job["media"] != POSTCARD for job in printer.jobs("not-completed"))
        wait_for(all_out, "the postcards", 600)
        printer.fault(None)

    def run(self, orders, kills):
        with ThreadPoolExecutor(CLIENTS) as clients:
            sending = [clients.submit(self.send, order) for order in orders]
            try:
                for turn in itertools.count(1):
                    if all(each.done() for each in reversed(sending)):
                        break
                    time.sleep(self.dice.uniform(0, 0.5))
                    self.strike(kills)
                    self.look_after()
                    if turn % 40 == 0:
                        self.print_the_postcards()
            finally:
                clients.shutdown(cancel_futures=True, wait=False)
        for each in sending:
            each.result()
        self.print_the_postcards()
        wait_for(lambda: self.look_after() == 0, "the last job", 600)


def persist(request):
    def answered():
        try:
            return [request()]
        except SERVER_GONE:
            return None
    return wait_for(answered, "the server")[0]


def jobs_of(soak, queue, orders):
    """Each job's ID, order and last attributes, oldest first. Only a client may have ended one."""
    ids = sorted(job for name, job in soak.ended if name == queue)
    for (name, job), order in soak.acknowledged.items():
        assert (name, job) in soak.ended, f"{name}: job {job} is lost"
        assert soak.ended[name, job]["job-name"] == str(order.number)
    jobs = [(job, orders[int(soak.ended[queue, job]["job-name"])], soak.ended[queue, job])
            for job in ids]
    for _, order, job in jobs:
        state = ipp.JOB_STATES[job["job-state"]]
        assert state == "completed" or (state == "canceled" and order.cancel_after is not None), job
    return jobs


def read_sheets(soak, name):
    """For each sheet: its number, whether it is a postcard, and how far back a doubt lets the
    printer have gone just before it. A D80 has two 4x6 on one panel. Then the same
    for a doubt after the last sheet."""
    printer = soak.printers[name]
    assert printer.violations() == []
    steps_back = Counter(count for doubt in soak.doubts[name]
                         for count in range(doubt.before, doubt.after + 1))
    per_panel = 2 if name == "d80" else 1
    sheets = []
    for count, sheet in enumerate(printer.sheets()):
        if name == "compuprint" and count in soak.cut_off:
            steps_back[count + 1] += steps_back[count]
            continue  # Whatever it shows, it must come again.
        with Image.open(sheet) as image:
            postcard = name == "cp760" and image.height > 1500
        sheets.append((bar_codes.read(sheet), postcard, steps_back[count] * per_panel))
    return sheets, steps_back[len(printer.sheets())] * per_panel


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
        if name == "compuprint" and number is None:
            # A cancel has broken the form off before its number.
            following = {may_skip_to[place] for place in with_skips(places) if place in may_skip_to}
        assert following, (f"{name}: sheet {count + 1} is {number}, after {sheets[:count][-4:]};"
                           f" due were {[expected[place:place + 1] for place in places]}")
        places = following
    assert len(expected) in with_skips(places), f"{name}: the last sheets are missing"


def check_counts(name, jobs, trays, last_doubts):
    """Each page is there as often as it was asked for, or once more if it came out at a doubt."""
    found = Counter(number for tray in trays for number, _, _ in tray
                    if number is not None or name != "compuprint")
    least, most = Counter(), Counter()
    for _, order, job in jobs:
        if ipp.JOB_STATES[job["job-state"]] == "completed":
            least.update(order.pages * order.copies)
        most.update(order.pages * order.copies)
    for tray, last_doubt in zip(trays, last_doubts):
        for count, steps_back in enumerate([back for _, _, back in tray] + [last_doubt]):
            most.update(number for number, _, _ in tray[max(0, count - steps_back):count])
    missing, repeated = least - found, found - most
    assert not missing, f"{name}: sheets are missing"
    assert not repeated, f"{name}: sheets are repeated"


def check_queue(soak, name, orders):
    """Returns the number of sheets, and of repeats among them."""
    jobs = jobs_of(soak, name, orders)
    trays, last_doubts = zip(*(read_sheets(soak, printer)
                               for printer in (MEMBERS if name == POOL else [name])))
    check_counts(name, jobs, trays, last_doubts)
    # A job that was set aside has lost its turn.
    late = {page for job, order, _ in jobs if (name, job) in soak.set_aside for page in order.pages}
    in_turn = [job for job in jobs if job[1].pages[0] not in late]
    if name == POOL:
        # A member goes back to an earlier job only for a sheet that another had to give up.
        first_job = {page: job for job, order, _ in reversed(in_turn) for page in order.pages}
        resent = Counter(order.number for _, order, _ in in_turn)
        ids = [[first_job[number] for number, _, _ in tray if number not in late] for tray in trays]
        steps_back = sum(after < before for tray in ids for before, after in zip(tray, tray[1:]))
        assert steps_back <= soak.upsets_in_pool + resent.total() - len(resent)
    for postcards in (False, True) * (name != POOL):
        sheets, steps_back = [], 0
        for number, postcard, back in trays[0]:
            steps_back += back
            if postcard == postcards and number not in late:
                sheets.append((number, steps_back))
                steps_back = 0
        of_size = [job for job in in_turn if (job[1].media == POSTCARD) == postcards]
        check_order(name, of_size, sheets)
    count = sum(map(len, trays))
    return count, count - sum(job["job-impressions-completed"] for _, _, job in jobs)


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
    page_numbers = itertools.count()
    orders = [plan(dice, number, page_numbers) for number in range(JOBS)]
    assert next(page_numbers) <= 2 ** bar_codes.BITS, "too many pages to tell apart"
    printers = {name: server.add(driver, name, query) for name, (driver, query) in PRINTERS.items()}
    server.cli("add", "-d", POOL, "-v", "pool://" + ",".join(MEMBERS))
    soak = Soak(server, printers, {name: server.printer(name) for name in SHARES}, dice)

    # A kill hides a leak, so the last jobs all go through one process.
    soak.run(orders[:JOBS * 6 // 10], kills=True)
    soak.run(orders[JOBS * 6 // 10:JOBS * 7 // 10], kills=False)
    before = at_rest(server)
    soak.run(orders[JOBS * 7 // 10:], kills=False)
    after = at_rest(server)
    print(f"\nThreads, descriptors and MiB before the last {JOBS - JOBS * 7 // 10} jobs {before},"
          f" and after them {after}")

    sheets, repeats = map(sum, zip(*(check_queue(soak, name, orders) for name in SHARES)))
    assert after[:2] == before[:2]
    # Each queue's history is still filling in a short run, by less than this. A sanitizer holds on
    # to what is freed.
    assert SANITIZED or after[2] - before[2] < 8
    cancels = sum(order.cancel_after is not None for order in orders)
    print(f"Seed {SEED}: {JOBS} jobs, {sheets} sheets ({repeats} repeated at a doubt),"
          f" {cancels} cancels, {len(soak.set_aside)} set aside, {len(soak.cut_off)} forms cut off,"
          f" strikes {dict(soak.strikes)}")
