"""The sub-commands, as someone at a terminal uses them."""
import os
import re
import shutil
import subprocess

import pytest
from PIL import Image

from harness import documents
from harness.documents import number_on, numbered, photo
from harness.program import BUILD, PROGRAM, preview, render, run

DRIVER = "canon_selphy-cp10"


@pytest.fixture
def picture(tmp_path):
    (tmp_path / "photo.jpg").write_bytes(photo(9))
    return tmp_path / "photo.jpg"


def failure(result):
    assert result.returncode == 1 and result.stdout == ""
    [line] = result.stderr.splitlines()
    return line


def test_render_takes_a_custom_size_for_the_nearest_medium(picture, tmp_path):
    render("canon_selphy-cp910", picture, tmp_path / "named", media="om_card_54x86mm")
    run("render", "--driver", "canon_selphy-cp910", "-o", "media=custom_x_55x85mm copies=1",
        picture, "--output", tmp_path / "custom")
    assert (tmp_path / "custom").read_bytes() == (tmp_path / "named").read_bytes()


def linked_by(program):
    listing = subprocess.check_output(["readelf", "-d", program], text=True)
    return set(re.findall(r"NEEDED.*\[lib([a-z+]+)", listing))


def test_the_program_links_its_libraries_shared_and_no_decoder_of_pdf_or_heif():
    assert {"stdc++", "fmt", "pappl", "cups"} <= linked_by(PROGRAM)
    assert not linked_by(PROGRAM) & {"poppler", "heif", "webp", "exif"}


@pytest.mark.parametrize("kind, decoders", [
    ("jpeg", {"jpeg"}), ("picture", {"jpeg", "png", "webp"}), ("pdf", {"poppler"}),
    ("heif", {"heif"}), ("text", set())])
def test_a_renderer_links_only_its_own_decoders(kind, decoders):
    [renderer] = BUILD.glob(f"src/*/ribbon-{kind}-renderer")
    assert linked_by(renderer) & {"jpeg", "png", "webp", "poppler", "heif"} == decoders
    assert not linked_by(renderer) & {"cups", "pappl", "usb", "avahi", "gnutls"}
    assert {"stdc++", "fmt"} <= linked_by(renderer)


def test_render_is_the_same_after_its_flags_and_has_help(picture, tmp_path):
    render(DRIVER, picture, tmp_path / "first")
    run("--driver", DRIVER, "render", picture, "--output", tmp_path / "second")
    assert (tmp_path / "first").read_bytes() == (tmp_path / "second").read_bytes()
    assert run("render", "--help").stdout == run("--help").stdout


def test_a_program_without_its_parts_says_what_to_do(picture, tmp_path):
    alone = shutil.copy(PROGRAM, tmp_path)
    # The machine may have the program installed.
    script = ('for folder in /usr/libexec /usr/local/libexec; do '
              'mount -t tmpfs none $folder 2>/dev/null; done; exec "$0" "$@"')
    result = subprocess.run(["unshare", "--mount", "sh", "-c", script, alone, "render",
                             "--driver", DRIVER, picture, "--output", tmp_path / "job"],
                            capture_output=True, text=True)
    assert "ribbon-jpeg-renderer" in failure(result) and "Reinstall" in failure(result)


def test_preview_numbers_the_sheets_after_the_first(tmp_path):
    (tmp_path / "in").write_bytes(documents.pwg_raster([numbered(1), numbered(2)]))
    render(DRIVER, tmp_path / "in", tmp_path / "job")
    preview(DRIVER, tmp_path / "job", tmp_path / "out.png")
    assert [number_on(tmp_path / name) for name in ("out.png", "out-2.png")] == [1, 2]


def test_a_failed_render_names_the_cause_and_leaves_no_file(tmp_path, picture):
    (tmp_path / "cut.jpg").write_bytes(photo()[:-20])
    output = tmp_path / "out" / "job"
    output.parent.mkdir()
    for driver, file, options, cause in [
            ("canon_selphy-cp1", picture, {}, "Unknown driver"),
            (DRIVER, tmp_path / "absent.jpg", {}, "No such file"),
            (DRIVER, tmp_path, {}, "not a regular file"),
            (DRIVER, tmp_path / "cut.jpg", {}, "truncated"),
            (DRIVER, picture, {"copies": "0"}, "from 1 to 999"),
            (DRIVER, picture, {"colour": "red\nblue"}, "no such option"),
            (DRIVER, picture, {"page_ranges": "2"}, "ends at page 1")]:
        assert cause in failure(render(driver, file, output, check=False, **options))
    assert "No space" in failure(render(DRIVER, picture, "/dev/full", check=False))
    assert list(output.parent.iterdir()) == []


def test_a_failed_preview_names_the_cause_and_leaves_no_file(tmp_path, picture):
    render(DRIVER, picture, tmp_path / "job", copies=2)
    os.truncate(tmp_path / "job", (tmp_path / "job").stat().st_size - 1)
    assert "would reject" in failure(preview(DRIVER, tmp_path / "job", tmp_path / "out.png", False))
    assert list(tmp_path.glob("out*")) == []


def test_drivers_are_matched_by_device_id():
    def match(device_id):
        return run("drivers", "-o", f"device-id={device_id}", check=False).stdout.partition(" ")[0]
    assert match("MFG:Canon;CMD:Raster3;MDL:CP760;") == "canon_selphy-cp760"
    assert match("MANUFACTURER:Canon;MODEL:SELPHY CP1300") == "canon_selphy-cp1300"
    assert match("MFG:MITSUBISHI;CMD:MEL;MDL:CPD80D;") == "mitsubishi_cp-d80dw"
    assert match("MFG:Canon;MDL:CP7600;") == match("MFG:Compuprint;") == ""


def test_mistakes_on_the_command_line_are_named(tmp_path):
    no_server = {**os.environ, "RUNTIME_DIRECTORY": str(tmp_path)}
    for arguments, cause in [(["sever"], "neither a sub-command nor a file"),
                             (["jobs", "-x"], "Unknown flag -x"), (["add", "-d"], "needs a value"),
                             (["server", "-o", "port=1"], 'no option "port"'),
                             (["server", "-o", "server-port=x"], "server-port"),
                             (["jobs"], "No server is running")]:
        assert cause in failure(run(*arguments, check=False, env=no_server))
    assert run("status", env=no_server).stdout == "Server is not running.\n"


def test_a_printer_from_add_to_delete(server, picture):
    printer = server.add(DRIVER, "booth", print_color_mode="monochrome")
    server.add(DRIVER, "Back room", device="sim://back")
    assert server.cli("printers").stdout == "booth\nBack room\n"
    server.cli("default", "-d", "Back room")
    assert server.cli("default").stdout == "Back room\n"
    assert "-o print-color-mode=monochrome\n" in server.cli("options", "-d", "booth").stdout
    server.cli("modify", "-d", "booth", "-o", "print-color-mode=")

    server.cli("pause", "-d", "booth")
    assert server.cli("status", "-d", "booth").stdout == (
        "booth (stopped, paused): Paused by the owner.\n")
    assert server.cli("submit", "-d", "booth", "-n", 2, "-t", "Cake", picture).stdout == "booth-1\n"
    with picture.open() as piped:
        assert server.cli("-u", server.client.uri("booth"), stdin=piped).stdout == "2\n"
    server.cli("cancel", "-d", "booth", "-j", 2)
    server.cli("resume", "-d", "booth")
    printer.wait(1)
    jobs = server.cli("jobs", "-d", "booth").stdout.splitlines()
    assert [line.split()[1::2] for line in jobs] == [["canceled", "(stdin)"], ["completed", "Cake"]]
    assert printer.numbers() == [9, 9]

    server.cli("delete", "-d", "Back room")
    assert server.cli("default").stdout == "booth\n"


def test_a_printer_that_cannot_work_is_not_added(server, selphy):
    for name, device, cause in [("SELPHY", "sim://a", "already"), ("a/b", "sim://a", "Bad printer"),
                                ("a", "sim://../a", "simulator name"), ("a", "lpd://a/b", "lpd"),
                                ("a", "sim://a?speed=-1", "speed"), ("a", "file:///a", "by USB"),
                                ("a", "sim://a?media=iso_a4_210x297mm", "iso_a4")]:
        assert cause in failure(
            server.cli("add", "-d", name, "-m", DRIVER, "-v", device, check=False))
    assert server.cli("printers").stdout == "selphy\n"


def test_only_the_local_socket_may_point_a_printer_at_a_file(server, tmp_path):
    add = ["add", "-d", "a", "-m", "compuprint_3046-ar", "-v", f"file://{tmp_path}/out"]
    assert "only from the command line" in failure(
        server.cli(*add, "-u", server.client.uri(None), check=False))
    server.cli(*add)
    server.printer("a").print(b"Hello\n")
    assert b"Hello" in (tmp_path / "out").read_bytes()
    assert (server.runtime / "ribbon-printer-app.sock").stat().st_mode & 0o777 == 0o660


def test_a_waiting_job_follows_its_queue_to_another_device(server, selphy):
    selphy.fault("unplugged")
    job = selphy.submit(photo(4))
    selphy.wait_for_reason("offline")
    server.cli("modify", "-d", "selphy", "-v", "sim://spare?speed=instant")
    selphy.wait(job)
    assert server.printer("spare").numbers() == [4]


def test_the_demo_has_a_printer_of_each_family_that_prints_its_own_pages(start_server):
    server = start_server(demo="true")
    names = server.cli("printers").stdout.split()
    assert names == ["selphy", "d80", "rx1", "compuprint"]
    for name in names:
        server.cli("modify", "-d", name, "-v", f"sim://{name}?speed=instant")
        server.cli("test-page", "-d", name)
        server.cli("alignment-page", "-d", name)
    for printer in map(server.printer, names):
        printer.wait(2)
        assert printer.violations() == []
        assert [Image.open(sheet).convert("L").getextrema()[0] < 60
                for sheet in printer.sheets()] == [True, True]
