"""Runs the tests that hold a stopwatch, one at a time, and prints their times as a table.

Usage: scripts/bench reactions, as root, after scripts/test has built the rig. The exit status is 1
if anything takes two seconds, beyond the minute that a shutdown gives a form.
"""

import sys
from collections import defaultdict

import pytest

TARGET_SECONDS = 2
GRACE_SECONDS = {"Shutdown, with a form stalled": 60}


class Times:
    def __init__(self) -> None:
        self.by_case: dict[str, list[float]] = defaultdict(list)

    def pytest_collection_modifyitems(self, items: list[pytest.Function]) -> None:
        items[:] = [item for item in items if "stopwatch" in item.fixturenames]

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        for case, seconds in report.user_properties if report.when == "call" else []:
            self.by_case[case].append(seconds)


def main() -> int:
    times = Times()
    failed = pytest.main(["testsuite", "-qq"], plugins=[times])
    print("\n| Reaction | Cases | Seconds |\n|---|--:|---|")
    for case, seconds in sorted(times.by_case.items()):
        print(f"| {case} | {len(seconds)} | {min(seconds):.1f} to {max(seconds):.1f} |")
    slowest = max(max(each) - GRACE_SECONDS.get(case, 0) for case, each in times.by_case.items())
    return 1 if failed or slowest >= TARGET_SECONDS else 0


if __name__ == "__main__":
    sys.exit(main())
