"""Loads firewall.nft, and asks it whether an upload is in progress."""
import json
from pathlib import Path

from .programs import run

RULES = Path(__file__).with_name("firewall.nft")


def load(server_port: int, interface: str) -> None:
    """`interface` is the radio's, or empty."""
    run("nft", "--file", "-", stdin=f'define server_port = {server_port}\n'
        f'define radio = "{interface or "no-radio"}"\n{RULES.read_text()}')


def is_uploading() -> bool:
    listing = run("nft", "--json", "list", "set", "inet", "ribbon_printer_box", "uploads")
    return any(entry.get("set", {}).get("elem") for entry in json.loads(listing)["nftables"])
