"""What a simulator has counted."""
from collections import defaultdict


def figures(printer):
    """The totals of a simulated queue, or of a device on the USB rig. One never counted is 0."""
    file = printer.directory / "figures"
    lines = file.read_text().splitlines() if file.exists() else []
    return defaultdict(float, {name: float(total) for name, total in map(str.split, lines)})
