"""alert-url hears of a printer that blocks, runs low or recovers, and never delays a print."""
import json
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from harness.documents import photo
from harness.program import wait_for
from harness.web import Web

SECRET = 'hook/[s3cret]?a="b"'


@pytest.fixture
def hook(own_network):
    """Keeps the alerts that it takes in `heard`, after refusing as many as `refusals` says."""
    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
            receiver.refusals -= 1
            if receiver.refusals < 0:
                receiver.heard.append({**body, "path": self.path,
                                       "type": self.headers["Content-Type"],
                                       "ntfy": [self.headers["X-Template"],
                                                self.headers["X-Message"]]})
            self.send_response(204 if receiver.refusals < 0 else 503)
            self.end_headers()

    with HTTPServer(("127.0.0.1", 8080), Handler) as receiver:
        receiver.heard, receiver.refusals = [], 0
        threading.Thread(target=receiver.serve_forever, args=[0.05], daemon=True).start()
        yield receiver
        receiver.shutdown()


def alerting(start_server, **settings):
    server = start_server(environment={"no_proxy": "*"})
    return server.add("canon_selphy-cp10", "Party (left)", device="sim://printer?speed=instant",
                      alert_url=f"http://127.0.0.1:8080/{SECRET}", **settings).server


def party(server):
    printer = server.printer("printer")
    printer.name = "Party_(left)"
    return printer


def test_a_block_and_its_end_are_told_in_order_although_the_receiver_fails_once(start_server, hook):
    hook.refusals = 1
    printer = party(alerting(start_server))
    printer.fault("paper-out")
    job = printer.submit(photo())
    printer.wait_for_reason("media-empty")
    printer.fault(None)
    printer.do("Resume-Printer")
    printer.wait(job)
    wait_for(lambda: len(hook.heard) == 2, "both alerts")
    blocked, recovered = hook.heard
    assert (blocked["event"], recovered["event"]) == ("blocked", "recovered")
    assert (blocked["path"], blocked["type"]) == ("/" + SECRET, "application/json")
    assert blocked["printer"] == "Party (left)" and "media-empty" in blocked["reasons"]
    assert blocked["content"] == blocked["text"] == f"Party (left): {blocked['message']}"
    assert blocked["allowed_mentions"] == {"parse": []} and blocked["ntfy"] == ["yes", "{{.text}}"]
    assert "status 503" in printer.server.log() and "s3cret" not in printer.server.log()


def test_a_ribbon_that_is_thought_low_is_told_and_counted_over_ipp(start_server, hook):
    printer = party(alerting(start_server, ribbon_sheets=6))
    printer.print(photo(), copies=5)
    [low] = wait_for(lambda: hook.heard, "the alert")
    assert low["event"] == "low" and 0 < low["prints-left-estimated"] < 6
    told = printer.attributes()
    assert [told[name] for name in ("sheets-printed", "printer-media-sheets-completed",
                                    "trip-sheets", "prints-left-estimated")] == [5, 5, 5, 1]


def test_a_receiver_that_never_answers_holds_up_no_print_and_no_stop(start_server):
    server = alerting(start_server)
    printer = party(server)
    with socket.create_server(("127.0.0.1", 8080)) as silent:
        printer.fault("paper-out")
        job = printer.submit(photo())
        with silent.accept()[0] as call:
            printer.fault(None)
            printer.do("Resume-Printer")
            printer.wait(job)
            server.stop()
            assert b'"blocked"' in call.makefile("rb").read()


def test_only_the_owner_sees_the_url(start_server, guest):
    printer = party(alerting(start_server))
    assert SECRET in printer.attributes()["alert-url"]
    assert "s3cret" not in str([printer.seen_by(guest).attributes(),
                                Web(guest).get(f"/{printer.name}/status.json").body,
                                Web(guest).get(f"/{printer.name}/options.json").body])


def test_the_end_of_an_event_is_told_before_it_comes_and_once(start_server, hook):
    printer = party(alerting(start_server, event_sheets=5))
    for copies in (1, 2, 2):
        printer.print(photo(), copies=copies)
    printer.fault("paper-out")
    printer.submit(photo())
    wait_for(lambda: any(alert["event"] == "blocked" for alert in hook.heard), "the last alert")
    assert [alert["warnings"] for alert in hook.heard if alert["event"] == "warning"] == [
        ["event-ending"], ["event-over"]]
