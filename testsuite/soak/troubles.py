"""What goes wrong. To add a trouble, write a function with @trouble.

It takes the site and the dice, and notes in the site what the checks must allow for. One that
lasts while others strike returns a function that ends it.
"""
import time
from contextlib import suppress
from http.client import HTTPException

from harness import documents
from harness.figures import figures
from harness.program import wait_for
from soak.printers import POOLS, PRINTERS, SHARES, model_of, printers_of, queue_of
from soak.site import STRANGERS_JOB, Doubt

DECK = []
RENDERERS = {"ribbon-jpeg-renderer": {"JPEG"}, "ribbon-pdf-renderer": {"pdf"}}


def trouble(weight):
    def add(function):
        DECK.extend([function] * weight)
        return function
    return add


def _act_out(site, dice, name, faults):
    """One after the other on a printer, which is then cured."""
    printer, model = site.printers[name], PRINTERS[name]
    site.upsets[queue_of(name)] += 1
    before = len(printer.sheets())
    cut_before = figures(printer)["forms-cut-off"]
    for fault in faults:
        printer.fault(fault)
        time.sleep(dice.uniform(0, 0.5))
        if fault == "unplugged":
            in_printer = len(printer.sheets())
    printer.fault(None)
    if faults[0] in model.faults:
        return
    # So that each strike is the whole of what has happened to an unplugged printer.
    wait_for(lambda: "offline" not in printer.reasons(), "the reconnection")
    if faults in model.doubtful_after:
        site.doubts[name].append(Doubt(before, len(printer.sheets())))
    elif figures(printer)["forms-cut-off"] > cut_before:
        site.cut_off[name].add(in_printer)
        wait_for(lambda: len(printer.sheets()) > in_printer, "the spoilt form")


@trouble(weight=4)
def printer_fault(site, dice):
    name = dice.choice(list(PRINTERS))
    _act_out(site, dice, name, (dice.choice(PRINTERS[name].faults),))


@trouble(weight=1)
def pulled_cable(site, dice):
    _act_out(site, dice, dice.choice(list(PRINTERS)), ("unplugged",))


@trouble(weight=1)
def pulled_cable_then_fault(site, dice):
    name = dice.choice(list(PRINTERS))
    _act_out(site, dice, name, ("unplugged", dice.choice(PRINTERS[name].faults)))


@trouble(weight=1)
def power_off(site, dice):
    name = dice.choice([name for name, model in PRINTERS.items() if not model.loses_buffer])
    _act_out(site, dice, name, ("power-off",))


@trouble(weight=1)
def pause(site, dice):
    name = queue_of(dice.choice(list(PRINTERS)))
    site.upsets[name] += len(printers_of(name))
    site.queues[name].do("Pause-Printer")
    time.sleep(dice.uniform(0, 0.3))
    site.queues[name].do("Resume-Printer")


@trouble(weight=3)
def kill(site, dice):
    site.upsets.update({name: len(printers_of(name)) for name in SHARES})
    site.server.kill()
    counts = site.sheet_counts()
    for name, count in counts.items():
        site.doubts[name].append(Doubt(count, count))
    site.sheets_at_kill = sum(counts.values())
    site.server.start()


def is_too_soon_for_a_kill(site):
    """On a slow machine, kills could follow too closely for any sheet to come out."""
    return sum(site.sheet_counts().values()) < site.sheets_at_kill + 4


@trouble(weight=1)
def slow_disk(site, dice):
    site.disk.delay(dice.choice([0.02, 0.05, 0.2]))
    return lambda: site.disk.delay(0)


@trouble(weight=1)
def member_leaves(site, dice):
    """Half the time with its cable out, so that it may still finish a sheet by itself."""
    pool, members = dice.choice(list(POOLS.items()))
    leaving = site.printers[dice.choice(members)]

    def change_to(names):
        site.upsets[pool] += len(members)
        return site.server.cli("modify", "-d", pool, "-v", "pool://" + ",".join(names), check=False)

    if dice.random() < 0.5:
        leaving.fault("unplugged")
        time.sleep(dice.uniform(0, 0.3))
    left = change_to(name for name in members if name != leaving.name)
    assert left.returncode == 0 or "may still finish" in left.stderr, left.stderr
    time.sleep(dice.uniform(0, 0.3))
    leaving.fault(None)
    wait_for(lambda: "offline" not in leaving.reasons(), "the reconnection")

    def come_back():
        assert change_to(members).returncode == 0
    return come_back


@trouble(weight=1)
def broken_renderer(site, dice):
    """As in the middle of an upgrade."""
    name, formats = dice.choice(list(RENDERERS.items()))
    program, = site.installation.glob(f"src/*/{name}")
    whole, broken = program.with_name("whole"), program.with_name("broken")
    whole.hardlink_to(program)
    broken.write_bytes(program.read_bytes()[:dice.choice([0, 20_000])])
    broken.chmod(0o755)
    broken.rename(program)

    def mend():
        whole.rename(program)
        time.sleep(1.5)  # Until the jobs have been tried again.
        done = {order.number for job, order in list(site.acknowledged.items()) if job in site.ended}
        site.passed.update(order.number for order in list(site.begun)
                           if order.format in formats and order.number not in done)
        for pool in POOLS:
            site.upsets[pool] += len(printers_of(pool))
    return mend


@trouble(weight=1)
def hostile_guest(site, dice):
    """Sends endless pages and a request that is far too large, and leaves connections open."""
    name = dice.choice([name for name in SHARES if not model_of(name).streams])
    queue = site.queues[name].seen_by(site.stranger)
    endless = documents.written_pdf([documents.SLOW_PAGE])
    replies = [queue.send(endless, name=STRANGERS_JOB) for _ in range(3)]
    assert replies[0].status == "ok", replies[0]
    with suppress(ConnectionError, HTTPException):
        flood = queue.request("Get-Printer-Attributes", requested_attributes=["x" * 30_000] * 200)
        assert flood.status != "ok"
    idle = [site.stranger.connect() for _ in range(20)]

    def leave():
        for connection in idle:
            connection.close()
        for reply in replies:
            if reply.status == "ok":
                site.queues[name].request("Cancel-Job", job_id=reply["job-id"])
    return leave
