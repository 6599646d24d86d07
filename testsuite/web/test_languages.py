"""The catalogues are complete, and only pages are translated."""
import json
import re

import pytest

from harness.program import ROOT
from harness.web import Web

SOURCES = ROOT / "src" / "web"


def catalogue(folder):
    """A language's files as one. No two may have the same key."""
    merged = {"words": {}, "labels": {}}
    for file in folder.iterdir():
        for part, entries in json.loads(file.read_text()).items():
            assert not merged[part].keys() & entries.keys(), file
            merged[part] |= entries
    return merged


CATALOGUES = {folder.name: catalogue(folder)
              for folder in (SOURCES / "assets" / "languages").iterdir()}
ENGLISH = CATALOGUES["en"]["words"]
TRANSLATED = ["de", "es", "fr", "it"]


def found(pattern, files, folder=SOURCES):
    return {match for file in folder.glob(files) for match in re.findall(pattern, file.read_text())}


@pytest.mark.parametrize("language", TRANSLATED)
def test_a_catalogue_has_every_key_with_its_places(language):
    def places(words):
        return {key: sorted(re.findall(r"\{.*?\}", text)) for key, text in words.items() if text}
    assert places(CATALOGUES[language]["words"]) == places(ENGLISH)


def test_the_keys_are_those_that_the_pages_and_the_server_use():
    keys = {re.sub(r"\.(one|other)$", "", key) for key in ENGLISH}
    group = "|".join({key.split(".")[0] for key in keys})
    named = rf'(?:"|\{{\{{)((?:{group})\.(?!js|html)[a-z-]+|unreachable)["}}]'
    used = found(named, "**/*.cpp") | found(named, "**/*.html") | found(named, "**/*.js")
    used |= {f"jobs.{name}" for name in found(r'button\("(\w+)"', "**/jobs.js")}
    used |= {f"state.{name}" for name in ("ready", "printing", "pausing", "paused")}
    reasons = found(r'case Reason::\w+:\s+return "(.*)"', "core/status.cpp", ROOT / "src")
    used |= {f"reason.{name}" for name in reasons - {"other"}}
    used |= {f"job.{name}" for name in (
        "incoming", "stopping", "canceled", "aborted", "completed")}
    waits = found(r"(?s)enum class Wait \{(.*?)\}", "queue/job.h", ROOT / "src").pop()
    used |= {"wait." + name.replace("_", "-") for name in re.findall(r"(?m)^  (\w+),", waits)}
    used |= {f"refusal.{code}"
             for call in found(r"(?s)(?:WebError|coded)\(\s*\d.*?;", "**/*.cpp")
             for code in re.findall(r'[,?:]\s+"([a-z-]+)"(?=\)| :|, \{)', call)}
    used |= {f"fault.dnp-{code}"
             for code in found(r"\{(\d{4}), Reason::", "dnp/faults.cpp", ROOT / "drivers")}
    used |= {f"fault.{key}" for key in found(
        r'(?:Reason::other,[^;]*?,\s+|message_key = )"([a-z0-9-]+)"', "dnp/*.cpp",
        ROOT / "drivers")}
    assert used - {"wait.none"} == keys


def test_every_label_that_a_guest_sees_is_translated(server):
    web = Web(server.client)
    labels = set()
    for driver in web.get("/-/devices.json")["drivers"]:
        page = web.do("/-/add", name="any", driver=driver["name"], device_uri="sim://x")["page"]
        offer = web.get(page + "options.json")
        shown = sum(offer["form"].values(), [])
        for option in offer["options"]:
            choices = [choice["label"] for choice in option.get("choices", [])]
            if option["name"] in shown and len(choices) != 1:
                labels |= {option["label"], option["help"], *choices}
        web.do(page + "delete")
    names = {re.sub(r" \(\d.*\)$", "", label) for label in labels}
    words = {name for name in names if re.search(r"[A-Za-z]{3}", name)}
    assert "Postcard" in words
    for language in TRANSLATED:
        assert words - set(CATALOGUES[language]["labels"]) == set(), language


def test_guests_pages_follow_the_browser_and_nothing_else_does(server, selphy):
    def get(path, accepted):
        return Web(server.client).request("GET", path, headers={"Accept-Language": accepted}).body

    for accepted, language in (
            ("de-CH,de;q=0.9,en;q=0.8", "de"), ("nl, en;q=0.5, FR-ca;q=0.7", "fr"),
            ("en-GB,es", "en"), ("es-419", "es"), ("de;q=0,it;q=0.1", "it"),
            ("ja,dei", "en"), ("de;q=x,,;", "en"), ("*", "en")):
        assert f'<html lang="{language}">'.encode() in get("/selphy/", accepted), accepted
    assert b"WLAN wie selphy" in get("/selphy/qr", "de")
    assert b'<html lang="en">' in get("/selphy/settings", "de")
    for path in ("/selphy/options.json", "/selphy/thumbnail.jpg?job=9"):
        assert get(path, "de") == get(path, "en")
    assert json.loads(get("/selphy/status.json", "de"))["media"][0]["label"].startswith("Card")
