"""The server with its printers, and a record of all that happens to them, for the checks."""
import threading
from collections import Counter, defaultdict
from dataclasses import dataclass

from soak.printers import POOLS, PRINTERS, SHARES


@dataclass
class Doubt:
    """Something after which the manual lets a printer repeat a sheet, and how many of its sheets
    were out just before and just after."""
    before: int
    after: int


class Site:
    def __init__(self, server, disk):
        self.server, self.disk = server, disk
        self.printers = {name: server.add(model.driver, name, model.query)
                         for name, model in PRINTERS.items()}
        for name, members in POOLS.items():
            server.cli("add", "-d", name, "-v", "pool://" + ",".join(members))
        self.queues = {name: server.printer(name) for name in SHARES}

        self.acknowledged = {}  # (queue, job ID): order
        self.ended = {}  # (queue, job ID): its last attributes
        self.job_ended = threading.Condition()
        self.set_aside = set()  # (queue, job ID)
        self.doubts = defaultdict(list)  # By printer.
        self.cut_off = defaultdict(set)  # By printer: which of its forms a cable spoilt.
        self.upsets = Counter()  # By queue: how often a printer may have had to give up a sheet.
        self.sheets_at_kill = -1

    def sheet_counts(self):
        return {name: len(printer.sheets()) for name, printer in self.printers.items()}
