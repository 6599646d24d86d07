"""Has the clients send their orders while one trouble after another strikes."""
import itertools
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from harness.program import wait_for
from soak import people, troubles


class Rounds:
    def __init__(self, site, dice):
        self.site, self.dice = site, dice
        self.strikes = Counter()
        self._cards = []  # Dealt from a shuffled deck, so that a short run meets each trouble.
        self._lasting = {}  # Trouble: the turn on which it ends, and what ends it.

    def run(self, orders, kills):
        """Returns when every job has ended."""
        with ThreadPoolExecutor(people.CLIENTS) as clients:
            sending = [clients.submit(people.send, self.site, order) for order in orders]
            try:
                for turn in itertools.count(1):
                    if all(each.done() for each in reversed(sending)):
                        break
                    time.sleep(self.dice.uniform(0, 0.5))
                    self._end_troubles(turn)
                    self._strike(turn, kills)
                    people.look_after(self.site)
                    if turn % 40 == 0:
                        self._end_troubles()
                        people.print_the_other_sizes(self.site)
            finally:
                clients.shutdown(cancel_futures=True, wait=False)
        for each in sending:
            each.result()
        self._end_troubles()
        people.print_the_other_sizes(self.site)
        wait_for(lambda: people.look_after(self.site) == 0, "the last job", 600)

    def _strike(self, turn, kills):
        self._cards = self._cards or self.dice.sample(troubles.DECK, len(troubles.DECK))
        trouble = self._cards.pop()
        if trouble in self._lasting:
            return
        if trouble is troubles.kill and (not kills or troubles.is_too_soon_for_a_kill(self.site)):
            return
        self.strikes[trouble.__name__] += 1
        if end := trouble(self.site, self.dice):
            self._lasting[trouble] = (turn + self.dice.randint(1, 4), end)

    def _end_troubles(self, turn=None):
        """Those that are due, or all."""
        for trouble, (due, end) in list(self._lasting.items()):
            if turn is None or turn >= due:
                del self._lasting[trouble]
                end()
