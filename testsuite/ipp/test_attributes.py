"""What Get-Printer-Attributes says is well formed, consistent and true, for every model."""
import re
import subprocess
import urllib.request

from PIL import Image

from harness import documents, ipp
from harness.program import run, wait_for

# As ipp-2.0.test has it: PWG 5101.1, less the dot that it allows before the size.
MEDIA_NAME = re.compile(r"(?:(?:custom|na|oe)_[a-z0-9-]+_[\d.]+x[\d.]+in"
                        r"|(?:custom|iso|jpn|om)_[a-z0-9-]+_[\d.]+x[\d.]+mm)")
OPERATION_ATTRIBUTES = {"document-format", "document-name", "ipp-attribute-fidelity", "job-name"}


def add_every_model(server):
    drivers = re.findall(r"^[a-z]+_[\w-]+", run("drivers").stdout, re.MULTILINE)
    assert len(drivers) > 30
    for number, driver in enumerate(drivers):
        name = f"p{number}"
        reply = server.client.request("Create-Printer", groups={ipp.PRINTER: {
            "printer-name": name, "smi55357-driver": driver,
            "smi55357-device-uri": f"sim://{name}?speed=instant"}})
        assert reply.status == "ok", reply
        yield server.printer(name)


def strings_at(uri):
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(uri) as reply:
        assert reply.headers.get_content_type() == "text/strings"
        lines = reply.read().decode().splitlines()
    strings = dict(re.fullmatch(r'"([\w.-]+)" = "((?:[^"\\]|\\.)+)";', line).groups()
                   for line in lines)
    assert len(strings) == len(lines)
    return strings


def test_every_model_has_valid_attributes_that_agree(server):
    uuids = []
    for printer in add_every_model(server):
        # ipptool checks each attribute's syntax, and that none comes twice.
        report = subprocess.run(["ipptool", "-tv", printer.client.uri(printer.name),
                                 "get-printer-attributes.test"], capture_output=True, text=True)
        assert report.returncode == 0 and "[PASS]" in report.stdout, report.stdout
        assert "image/pwg-raster,image/urf" in report.stdout, "it was taken for a maker of PPDs"

        told = printer.attributes()
        for name, values in told.items():
            if name.endswith(("-supported", "-database", "-ready")) and "authentic" not in name:
                assert len(set(map(repr, values))) == len(values), name
            option = name.removesuffix("-default")
            offered = told.get(option + "-supported", [None])
            plain = isinstance(values[0], (str, tuple)) and offered[0] is not True
            if option != name and plain:
                assert values[0] in offered, name
        assert all(map(MEDIA_NAME.fullmatch, told.all("media-supported")))
        for paper in told.all("media-col-database") + told.all("media-col-ready"):
            assert paper["media-size"] in told.all("media-size-supported")
            assert set(paper) <= set(told.all("media-col-supported"))
            for edge in ("left", "top", "right", "bottom"):
                assert paper[f"media-{edge}-margin"] in told.all(f"media-{edge}-margin-supported")
        for option in set(told.all("job-creation-attributes-supported")) - OPERATION_ATTRIBUTES:
            assert option + "-supported" in told

        urf = {re.match("[A-Z]+", word)[0]: re.findall(r"\d+", word)
               for word in told.all("urf-supported")}
        assert [(int(dpi),) * 2 for dpi in urf["RS"]] == told.all(
            "pwg-raster-document-resolution-supported")
        assert list(map(int, urf["PQ"])) == sorted(told.all("print-quality-supported"))
        assert ("SRGB" in urf) == told["color-supported"]
        assert [name for name in told if "certified" in name] == ["mopria-certified"]
        uuids.append(told["printer-uuid"])
    assert len(set(uuids)) == len(uuids)


def test_every_value_on_offer_is_accepted(server):
    for driver in ("canon_selphy-cp760", "mitsubishi_cp-d80dw", "compuprint_3056-escpk"):
        printer = server.add(driver, driver.split("_")[0])
        told = printer.attributes()
        offers = {option: told.all(option + "-supported")
                  for option in set(told.all("job-creation-attributes-supported"))
                  - OPERATION_ATTRIBUTES}
        offers["media-col"] = [paper for paper in told.all("media-col-database")
                               if "media-size-name" in paper]
        offers["finishings-col"] = told.all("finishings-col-database")
        offers["media"] = [name for name in offers["media"] if not re.match("custom_m", name)]
        for option, values in offers.items():
            # The ends of a range may be too much for the usual paper, so try its default.
            if isinstance(values[0], (range, bool)):
                values = [each for each in told.get(option + "-default", []) if each != ""]
            for value in values:
                printer.do("Validate-Job", {ipp.JOB: {option: value}}, ipp_attribute_fidelity=True)
        for format in told.all("document-format-supported"):
            printer.do("Validate-Job", document_format=format)


def test_a_jpeg_as_wide_as_advertised_and_of_each_kind_prints(selphy):
    told = selphy.attributes()
    assert told.all("jpeg-features-supported") == ["cmyk", "icc", "progressive"]
    widest = Image.new("L", (told["jpeg-x-dimension-supported"][-1], 8))
    selphy.print(documents.encoded(widest, "JPEG"), **{"print-scaling": "fit"})
    selphy.print(documents.encoded(Image.new("CMYK", (60, 90)), "JPEG", progressive=True))
    assert len(selphy.sheets()) == 2


def test_options_have_readable_names_and_asking_again_adds_nothing(server):
    printer = server.add("mitsubishi_cp-d80dw")
    first = printer.attributes()
    strings = strings_at(first["printer-strings-uri"])
    assert strings["print-quality.5"] == "Ultra Fine" and strings["finishings.11"] == "Two strips"
    assert strings["borderless.false"] == "White border"
    assert "millimetre" in strings["overscan._tooltip"]
    assert all(f"media.{name}" in strings for name in first.all("media-supported"))
    assert printer.attributes().keys() == first.keys()
    assert first.all("printer-strings-languages-supported") == ["en"]

    forms = server.add("compuprint_3046-escpk", "forms").attributes()
    assert strings_at(forms["printer-strings-uri"])["cpi.12"] == "12 (elite)"


def test_a_printer_keeps_its_uuid_on_another_port(start_server):
    server = start_server()
    uuid = server.add("canon_selphy-cp10").attributes()["printer-uuid"]
    server.stop()
    moved = start_server(state_directory=server.state, server_port=8001)
    assert moved.printer("printer").attributes()["printer-uuid"] == uuid


def test_the_tray_tells_what_is_loaded_and_when_it_is_empty(server):
    printer = server.add("canon_selphy-cp760", query="media=om_card_54x86mm")
    printer.fault("paper-out")
    printer.submit(documents.photo(), media="om_card_54x86mm")
    printer.wait_for_reason("media-empty")
    assert b"level=0;" in printer.attributes()["printer-input-tray"]
    printer.fault(None)
    wait_for(lambda: b"mediafeed=8600;mediaxfeed=5400;maxcapacity=-2;level=-2;"
             in printer.attributes()["printer-input-tray"], "the tray to be filled")
