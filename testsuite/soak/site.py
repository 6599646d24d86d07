"""The server with its printers, and a record of all that happens to them, for the checks."""
import threading
from collections import Counter, defaultdict
from dataclasses import dataclass

from soak.printers import POOLS, PRINTERS, SHARES

STRANGERS_JOB = "endless"  # The name of jobs that are nobody's order, and must print nothing.


@dataclass
class Doubt:
    """Something after which the manual lets a printer repeat a sheet, and how many of its sheets
    were out just before and just after."""
    before: int
    after: int


class Site:
    """`installation` is the folder with the server's copy of the program. `stranger` is an IPP
    client on another machine."""

    def __init__(self, server, disk, installation, stranger):
        self.server, self.disk = server, disk
        self.installation, self.stranger = installation, stranger
        self.printers = {name: server.add(model.driver, name, model.query)
                         for name, model in PRINTERS.items()}
        for name, members in POOLS.items():
            server.cli("add", "-d", name, "-v", "pool://" + ",".join(members))
        self.queues = {name: server.printer(name) for name in SHARES}

        self.begun = []  # The orders that a client has started to send.
        self.acknowledged = {}  # (queue, job ID): order
        self.ended = {}  # (queue, job ID): its last attributes
        self.job_ended = threading.Condition()
        self.set_aside = set()  # (queue, job ID)
        self.passed = set()  # The numbers of orders that the manual lets later ones overtake.
        self.doubts = defaultdict(list)  # By printer.
        self.cut_off = defaultdict(set)  # By printer: which of its forms a cable spoilt.
        self.upsets = Counter()  # By queue: how often a printer may have had to give up a sheet.
        self.sheets_at_kill = -1

    def sheet_counts(self):
        return {name: len(printer.sheets()) for name, printer in self.printers.items()}
