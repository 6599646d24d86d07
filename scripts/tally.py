"""tally.py DIRECTORY - sum up the JUnit reports and the STEP.failed and lint.passed marks."""
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree


def outcome(case: ElementTree.Element) -> str:
    marks = {child.tag for child in case}
    if marks & {"failure", "error"}:
        return "failed"
    return "skipped" if "skipped" in marks else "passed"


def main(directory: Path) -> int:
    counts = Counter(outcome(case) for report in directory.glob("*.xml")
                     for case in ElementTree.parse(report).iter("testcase"))
    counts["passed"] += (directory / "lint.passed").exists()
    steps = sorted(mark.stem for mark in directory.glob("*.failed"))
    if steps:
        print("Failed:", ", ".join(steps))
    failed = max(counts["failed"], len(steps))
    if counts["skipped"]:
        print(f"{counts['skipped']} skipped, for the reasons above")
    print(f"{counts['passed']} passed, {failed} failed")
    return 1 if failed or not counts["passed"] else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
