"""What someone types stays what they typed: in an option, in a name and in the log."""
from harness.documents import photo


def test_free_text_in_an_option_sets_no_other_option(server, selphy):
    def after(option):
        server.cli("modify", "-d", "selphy", "-o", option)
        attributes = selphy.attributes()
        return attributes["printer-location"], attributes["copies-default"]
    assert after("printer-location=x copies=7") == ("x copies=7", 1)
    assert after("printer-location='The hall' copies=2") == ("The hall", 2)
    assert after("copies=3 printer-location=Bar") == ("Bar", 3)


def test_a_name_cannot_turn_the_text_around_it(selphy):
    assert selphy.print(photo(), name="a\u202egpj.exe")["job-name"] == "a gpj.exe"


def test_a_queue_cannot_get_such_a_name_but_keeps_one_that_it_has(server, selphy):
    refused = server.cli("add", "-d", "a\u202eb", "-m", "canon_selphy-cp10", "-v", "sim://x",
                         check=False)
    assert "Bad printer name" in refused.stderr
    server.stop()
    [record] = server.state.glob("queues/*/queue.json")
    record.write_text(record.read_text().replace('"selphy"', '"a\\u202eb"'))
    server.start()
    assert server.client.request("Get-Printers")["printer-name"] == "a\u202eb"


def test_the_log_has_quotes_and_per_cent_signs_as_they_were(start_server):
    server = start_server(log_level="info")
    printer = server.add("canon_selphy-cp10")
    printer.do("Identify-Printer", message="\"it's 100%s%n\"")
    ours = [line for line in server.log().splitlines() if "[Client" not in line]
    assert [line for line in ours if "\"it's 100%s%n\"" in line]
    assert not [line for line in ours if "\\" in line]
