"""What is installed beside the program, and the program once it is installed."""
import json
import os
import re
import shlex
import struct
import subprocess
from pathlib import Path

import pytest

from harness import documents
from harness.program import BUILD, PROGRAM, ROOT, run


@pytest.fixture(scope="module")
def usage():
    """The sub-commands and the server options that --help lists."""
    commands, options = run("--help").stdout.split("Server options:")
    lists = re.findall(r"^  ([a-z-]+) ", commands, re.M), re.findall(r"-o ([a-z-]+)=", options)
    assert "doctor" in lists[0] and "server-port" in lists[1]
    return lists


def with_mount(source, target, *command):
    """Runs a command that finds `source` in the place of `target`."""
    return ["unshare", "--mount", "sh", "-c", 'mount --bind "$0" "$1" && shift && exec "$@"',
            str(source), str(target), *map(str, command)]


def complete(*words, environment=None):
    """What bash offers for the last of the words after the program's name."""
    script = """. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                _ribbon_printer_app "$1" "${@: -1}" "${@: -2:1}"
                for word in "${COMPREPLY[@]}"; do echo "$word"; done"""
    return subprocess.run(["bash", "-c", script, ROOT / "data/completion.bash", PROGRAM, *words],
                          env=environment, check=True, capture_output=True,
                          text=True).stdout.splitlines()


def test_every_usb_model_has_one_udev_rule_and_no_other_device_has(tmp_path):
    rules = (BUILD / "data/72-ribbon-printer-app.rules").read_text()
    ids = re.findall(r'idVendor}=="([0-9a-f]{4})", ATTR{idProduct}=="([0-9a-f]{4})"', rules)
    for number, (vendor, product) in enumerate(ids, 1):
        device = tmp_path / f"usb/devices/1-{number}"
        device.mkdir(parents=True)
        (device / "devnum").write_text(f"{number}\n")
        (device / "descriptors").write_bytes(
            struct.pack("<BB6xHH6x", 18, 1, int(vendor, 16), int(product, 16)))
    found = subprocess.check_output(with_mount(tmp_path, "/sys/bus", PROGRAM, "devices"), text=True)

    drivers = [line.split()[0] for line in run("drivers").stdout.splitlines()]
    # The dot-matrix printers' IDs are not known. Debian's own rule for printers covers them.
    # The CP-D707DW has the CP-D70DW's, and four Citizens have those of their DNP twins.
    twins = ["citizen_cx", "citizen_cx-w", "citizen_cy", "citizen_cy-02"]
    usb_drivers = [name for name in drivers if name not in twins
                   and not name.startswith(("compuprint_", "epson_", "mitsubishi_cp-d707dw"))]
    assert sorted(re.findall(r": driver (\S+)", found)) == sorted(usb_drivers)
    assert len(ids) == len(usb_drivers)


def test_the_man_page_has_an_entry_for_each_sub_command_and_server_option(usage):
    page = (ROOT / "data/ribbon-printer-app.1").read_text().replace("\\-", "-")
    entries = re.findall(r"^\.TP\n\.BR? ([a-z][a-z-]*)", page, re.M)
    assert sorted(entries) == sorted(usage[0] + usage[1])


def test_the_manual_names_each_sub_command_and_server_option(usage):
    text = (ROOT / "docs/options.md").read_text()
    # It points there for the limits.
    text += (ROOT / "docs/queue.md").read_text().split("## Limits")[1].split("\n## ")[0]
    assert set(usage[0] + usage[1]) - set(re.findall(r"`([a-z-]+)[` ]", text)) == set()


def test_bash_completes_each_sub_command_and_server_option(usage):
    assert complete("") == usage[0] + ["--help", "--version"]
    assert complete("server", "-o", "") == [f"{name}=" for name in usage[1]]


@pytest.mark.parametrize("words, offers", [
    (["render", "--"], ["--driver", "--output"]),
    (["cancel", "-"], ["-d", "-j", "-a", "-u"]),
    (["add", "-m", "mitsubishi_cp-d8"], ["mitsubishi_cp-d80dw"]),
    (["render", "--driver", "canon_selphy-es1", "-o", "cas"], ["cassette="]),
    (["doctor", "-o", ""], ["network="]),
    (["password", "r"], ["remove"]),
])
def test_bash_completes_flags_drivers_and_options(words, offers):
    assert complete(*words) == offers


def test_bash_completes_a_printers_name_as_one_word(server):
    server.add("canon_selphy-es1", "Booth (left)", device="sim://booth")
    assert complete("jobs", "-d", "B", environment=server.environment) == [r"Booth\ \(left\)"]
    assert complete("submit", "-d", r"Booth\ \(left\)", "-o", "cas",
                    environment=server.environment) == ["cassette="]


@pytest.mark.parametrize("command", ["status", "password"])
def test_someone_outside_the_services_group_is_told_to_use_sudo(server, command):
    # Root without these capabilities is refused like anyone else, and can still reach the build.
    os.chown(server.runtime, 1, 1)
    result = subprocess.run(
        ["setpriv", "--bounding-set=-dac_override,-dac_read_search", PROGRAM, command],
        env={**server.environment, "STATE_DIRECTORY": str(server.state)}, input="correct horse\n",
        capture_output=True, text=True)
    assert result.returncode == 1 and "try sudo" in result.stderr


def test_the_package_has_the_programs_version():
    first_line = (ROOT / "debian/changelog").read_text().splitlines()[0]
    assert first_line.startswith(f"ribbon-printer-app ({run('--version').stdout.strip()})")


def test_the_installed_program_runs_the_demo_and_finds_its_heic_decoder(
        tmp_path, monkeypatch, start_server):
    subprocess.run(["meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", tmp_path],
                   check=True, capture_output=True)
    options = json.loads((BUILD / "meson-info/intro-buildoptions.json").read_text())
    [prefix] = [Path(option["value"]) for option in options if option["name"] == "prefix"]
    launcher = tmp_path / "launcher"
    launcher.write_text('#!/bin/sh\nexec {} "$@"\n'.format(shlex.join(with_mount(
        tmp_path / prefix.relative_to("/"), prefix, prefix / "bin/ribbon-printer-app"))))
    launcher.chmod(0o755)
    monkeypatch.setattr("harness.server.PROGRAM", launcher)
    monkeypatch.chdir(tmp_path)
    documents.numbered(7).save("photo.png")
    subprocess.run(["heif-enc", "-p", "preset=ultrafast", "-o", "photo.heic", "photo.png"],
                   check=True, capture_output=True)

    server = start_server(demo="true")
    assert sorted(server.cli("printers").stdout.split()) == ["compuprint", "d80", "rx1", "selphy"]
    printer = server.add("canon_selphy-cp10")
    printer.print(tmp_path / "photo.heic")
    assert printer.numbers() == [7]
