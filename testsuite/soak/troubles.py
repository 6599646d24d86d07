"""What goes wrong. To add a trouble, write a function with @trouble.

It takes the site and the dice, and notes in the site what the checks must allow for. One that
lasts while others strike returns a function that ends it.
"""
import time

from harness.figures import figures
from harness.program import wait_for
from soak.printers import PRINTERS, SHARES, printers_of, queue_of
from soak.site import Doubt

DECK = []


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


@trouble(weight=2)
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
