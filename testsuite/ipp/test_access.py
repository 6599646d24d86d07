"""Who may do what, over IPP and the web alike, as seen from another machine."""
import dataclasses
import os
import pty
import pwd
import subprocess
import tempfile

import pytest

from harness import documents, ipp, network
from harness.program import PROGRAM, copy_program, run, wait_for
from harness.web import PASSWORD, Web, set_password, with_password

# Whatever the server offers beyond these must be refused to a guest.
OPEN_OPERATIONS = {0x4001, 0x4002} | {ipp.OPERATIONS[name] for name in (
    "Print-Job", "Validate-Job", "Create-Job", "Get-Job-Attributes", "Get-Jobs",
    "Get-Printer-Attributes", "Identify-Printer", "Get-Printers", "Get-System-Attributes",
    "Cancel-My-Jobs", "Get-Printer-Supported-Values", "Create-Printer-Subscriptions",
    "Create-Job-Subscriptions", "Get-Subscriptions")}
OPEN_ROUTES = {("GET", path) for path in (
    "/", "/status.json", "/favicon.ico", "/-/style.css", "/-/routes.json", "/-/login", "/PRINTER/",
    "/PRINTER/icon.png", "/PRINTER/status.json", "/PRINTER/options.json", "/PRINTER/qr",
    "/PRINTER/qr.json")} | {("POST", path) for path in (
        "/-/logout", "/PRINTER/upload", "/PRINTER/preview", "/PRINTER/discard", "/PRINTER/print",
        "/PRINTER/print-file")}


@pytest.fixture
def stuck(server, selphy):
    """A printer on which the owner's job 1 is printing, and waits for paper. The owner has
    subscription 1."""
    selphy.do("Create-Printer-Subscriptions", {ipp.SUBSCRIPTION: {"notify-pull-method": "ippget"}})
    selphy.fault("paper-out")
    selphy.wait(selphy.submit(documents.photo(1), name="Secret"), "processing")
    return selphy


def stored(server):
    """The queues' settings, the password, and the simulator's fault."""
    files = [*server.state.glob("queues/*/queue.json"), *server.state.glob("queues/default.json"),
             *server.state.glob("password.json"), *server.state.glob("simulators/*/fault")]
    return {file: file.read_bytes() for file in files}


def guarded_operations(server, printer):
    """As (operation, printer's name or None)."""
    system = server.client.request("Get-System-Attributes").each(ipp.SYSTEM)[0]
    offered = [(each, printer.name) for each in printer.attributes().all("operations-supported")]
    offered += [(each, None) for each in system.all("operations-supported")]
    guarded = [each for each in offered if each[0] not in OPEN_OPERATIONS]
    assert (ipp.OPERATIONS["Disable-Printer"], printer.name) in guarded
    return guarded


def attempt(client, operation, printer):
    return client.request(operation, printer, job_id=1, printer_id=1, last_document=True,
                          notify_subscription_id=1, notify_subscription_ids=1).status


def guarded_routes(server):
    routes = [(method, path.replace("PRINTER", "selphy"))
              for method, path in Web(server.client).routes()
              if (method, path) not in OPEN_ROUTES and not path.endswith(".js")]
    assert ("POST", "/selphy/delete") in routes
    return routes


def visit(client, method, path):
    if path.endswith("/frame-upload"):
        return Web(client).request("POST", path, b"PNG",
                                   {"Content-Type": "application/octet-stream"})
    return Web(client).get(path) if method == "GET" else Web(client).post(path, job=1)


def owns(client):
    return Web(client).get("/status.json")["owner"]


def assert_untouched_and_printing(server, printer, guest, before):
    assert stored(server) == before
    assert [job["job-id"] for job in printer.jobs("not-completed")] == [1]
    printer.fault(None)
    printer.seen_by(guest).print(documents.photo(2))
    printer.wait(Web(guest).print("selphy", documents.photo(3)))
    assert [documents.number_on(sheet) for sheet in printer.sheets()] == [1, 2, 3]


def test_with_no_password_set_no_guest_changes_anything(server, stuck, guest):
    before = stored(server)
    for client in (guest, with_password(guest, ""), with_password(guest, "anything at all")):
        for operation, printer in guarded_operations(server, stuck):
            assert attempt(client, operation, printer) in ("forbidden", "not-authorized"), operation
        for route in guarded_routes(server):
            assert visit(client, *route).status == 403, route
    advice = "ribbon-printer-app password"
    assert advice in stuck.seen_by(guest).request("Disable-Printer")["status-message"]
    assert advice in Web(guest).post("/selphy/pause")["error"]
    assert_untouched_and_printing(server, stuck, guest, before)


def test_with_a_password_set_no_guest_changes_anything(server, stuck, guest):
    set_password(server)
    before = stored(server)
    forged = dataclasses.replace(guest, tls=True,
                                 headers={"Cookie": "__Host-ribbon-session=" + "0" * 32})
    strangers = [(guest, "http-426"), (with_password(guest, tls=False), "http-426"),
                 (forged, "http-401"), (with_password(guest, "wrong horse"), "http-401")]

    def unthrottled(tries):
        """The right password now and then keeps the throttle from being what refuses."""
        for count, each in enumerate(tries):
            assert count % 3 or owns(with_password(guest))
            yield each
    for client, answer in strangers:
        paced = unthrottled if client.tls and "Authorization" in client.headers else iter
        for operation, printer in paced(guarded_operations(server, stuck)):
            assert attempt(client, operation, printer) == answer, operation
        for route in paced(guarded_routes(server)):
            assert visit(client, *route).status == 403, route
    assert_untouched_and_printing(server, stuck, guest, before)


def test_operations_that_are_not_advertised_do_nothing(server, stuck, guest):
    before = stored(server)
    known = OPEN_OPERATIONS | {operation for operation, _ in guarded_operations(server, stuck)}
    for operation in {*range(2, 0x70), *range(0x4000, 0x4030)} - known:
        for printer in ("selphy", None):
            assert attempt(guest, operation, printer) == "operation-not-supported", operation
    assert_untouched_and_printing(server, stuck, guest, before)


def test_a_guest_cancels_only_its_own_jobs_and_sees_only_their_names(stuck, guest):
    second = network.Peer(2)
    namesake = ipp.Client(host=second.server, user="guest", machine=second)
    by_ipp = stuck.seen_by(guest).submit(documents.photo(), name="Mine")
    by_web = Web(guest).print("selphy", documents.photo(), job_name="Mine too")

    stuck.seen_by(namesake).do("Cancel-My-Jobs")
    for job in (1, by_ipp, by_web):
        assert stuck.seen_by(namesake).request("Cancel-Job", job_id=job).status == "not-authorized"
        assert Web(namesake).post("/selphy/cancel", job=job).status == 403
    jobs = Web(guest).get("/selphy/status.json")["jobs"]
    assert [job["name"] for job in jobs] == [None, "Mine", "Mine too"]

    stuck.seen_by(guest).do("Cancel-Job", job_id=by_ipp)
    Web(guest).do("/selphy/cancel", job=by_web)
    assert [stuck.state(job) for job in (by_ipp, by_web)] == ["canceled"] * 2
    assert Web(namesake).get("/selphy/status.json")["finished-jobs"] == []
    second.close()


def test_the_password_makes_another_machine_the_owner(server, stuck, guest):
    set_password(server)
    owner = with_password(guest)
    stuck.seen_by(owner).do("Set-Printer-Attributes", {ipp.PRINTER: {"guest-printing": "false"}})
    assert stuck.seen_by(guest).send(documents.photo()).status == "http-426"
    assert Web(guest).upload("selphy", documents.photo()).status == 403
    stuck.seen_by(owner).do("Cancel-Job", job_id=stuck.seen_by(owner).submit(documents.photo()))
    for route in guarded_routes(server):
        if route[0] == "GET" and not route[1].endswith((".png", ".jpg")):
            assert visit(owner, *route).status == 200, route
    assert Web(owner).post("/-/password", password="another one").status == 403
    assert PASSWORD not in server.log() + (server.state / "password.json").read_text()


def test_libcups_is_led_to_tls_and_to_the_password(server, selphy, peer, tmp_path):
    set_password(server, "sesame-1234")
    script = tmp_path / "pause.test"
    script.write_text("""{ OPERATION Pause-Printer GROUP operation-attributes-tag
        ATTR charset attributes-charset utf-8 ATTR language attributes-natural-language en
        ATTR uri printer-uri $uri STATUS successful-ok }""")
    for password, state in (("sesame-1234", "paused"), ("wrong-1234", "ready")):
        selphy.do("Resume-Printer")
        with peer.inside():
            subprocess.run(
                ["ipptool", f"ipp://me:{password}@{peer.server}:8000/ipp/print/selphy", script],
                stdin=subprocess.DEVNULL, start_new_session=True, timeout=60,
                env={**os.environ, "HOME": str(tmp_path)})
        assert Web(server.client).get("/selphy/status.json")["state"] == state


def test_a_session_ends_with_logging_out_or_a_new_password(server, guest):
    set_password(server)
    assert "https" in Web(guest).post("/-/login", password=PASSWORD)["error"]
    secure = dataclasses.replace(guest, tls=True)

    def log_in():
        cookie = Web(secure).do("/-/login", password=PASSWORD).headers["Set-Cookie"]
        assert "Secure; HttpOnly; SameSite=Lax" in cookie
        return dataclasses.replace(secure, headers={"Cookie": "a=b; " + cookie.split(";")[0]})
    first, second = log_in(), log_in()
    assert owns(first) and not owns(dataclasses.replace(first, tls=False))
    assert "Set-Cookie" not in Web(first).get("/no/such/page").headers
    Web(first).do("/-/logout")
    assert not owns(first) and owns(second)
    server.kill()
    server.start()
    assert not owns(first) and owns(second)
    token = second.headers["Cookie"].rpartition("=")[2]
    assert token not in (server.state / "sessions.json").read_text()
    set_password(server, "another one")
    assert not owns(second) and not owns(with_password(guest))
    assert owns(with_password(guest, "another one"))
    server.cli("password", "remove")
    assert not owns(with_password(guest, "another one"))


def test_guessing_is_slowed_across_the_web_and_ipp(server, selphy, guest):
    set_password(server)
    owner = with_password(guest)
    assert owns(owner)
    guesser = selphy.seen_by(with_password(guest, "wrong horse"))
    # On a busy machine a short wait can pass between two requests, but the waits grow.
    wait_for(lambda: guesser.request("Pause-Printer").status == "forbidden" and "Too many" in
             Web(owner).post("/selphy/pause").body.decode(), "even the right password to wait")
    selphy.seen_by(guest).print(documents.photo())
    wait_for(lambda: owns(owner), "the wait to end")


def test_another_site_cannot_post_through_a_browser_on_this_machine(server, stuck, guest):
    before = stored(server)
    web = Web(server.client)
    for method, path in web.routes():
        if method != "POST":
            continue
        path = path.replace("PRINTER", "selphy")
        # All that a page can send to another site without its leave.
        for type in ("", "text/plain", "text/plain; application/json", "multipart/form-data",
                     "application/x-www-form-urlencoded"):
            assert web.request("POST", path, '{"job": 1}', {"Content-Type": type}).status == 415
    asking_leave = server.client.connect()
    asking_leave.request("OPTIONS", "/selphy/pause", headers={"Origin": "http://example.test"})
    assert "Access-Control-Allow-Origin" not in asking_leave.getresponse().headers
    asking_leave.close()
    assert web.request("POST", "/selphy/pause", "{}", {
        "Content-Type": "application/json", "Referer": "http://localhost:80001/"}).status == 403
    assert web.get("/selphy/pause").status == 404
    assert_untouched_and_printing(server, stuck, guest, before)


def test_a_foreign_name_for_this_machine_is_a_guest(server, stuck):
    for host, owner in (("127.0.0.1", True), ("[::1]", True), ("1.example.test", False),
                        ("stranger.local", False)):
        client = dataclasses.replace(server.client, headers={"Host": f"{host}:8000"})
        status = Web(client).get("/selphy/status.json")
        assert (status["owner"], status["jobs"][0]["name"] == "Secret") == (owner, owner), host


def test_only_the_command_line_points_a_queue_at_a_file(server, selphy, guest, tmp_path):
    set_password(server)
    server.add("compuprint_3046-escpk", "forms")
    before = stored(server)
    for uri in (f"file://{tmp_path}/out", f"serial://{tmp_path}/out"):
        for client in (server.client, with_password(guest)):
            assert Web(client).post("/-/add", name="new", driver="compuprint_3046-escpk",
                                    device_uri=uri).status == 403
            assert Web(client).post("/forms/settings", device_uri=uri).status == 403
            assert client.request("Set-Printer-Attributes", "forms",
                                  {ipp.PRINTER: {"smi55357-device-uri": uri}}).status == "forbidden"
    assert stored(server) == before
    assert (server.runtime / "ribbon-printer-app.sock").stat().st_mode & 0o777 == 0o660


def test_root_sets_the_password_as_the_state_directorys_owner(tmp_path):
    service = pwd.getpwnam("nobody")
    os.chown(tmp_path, service.pw_uid, service.pw_gid)
    run("password", "-o", f"state-directory={tmp_path}", input=PASSWORD)
    file = tmp_path / "password.json"
    assert (file.stat().st_uid, file.stat().st_mode & 0o777) == (service.pw_uid, 0o600)
    assert "$argon2id$" in file.read_text()


def test_a_password_is_never_an_argument_nor_short(server):
    for arguments, typed, complaint in (([PASSWORD], "", "Usage"), ([], "short\n", "8 to 128"),
                                        (["-o", f"password={PASSWORD}"], "", "Usage")):
        result = server.cli("password", *arguments, input=typed, check=False)
        assert result.returncode == 1 and complaint in result.stderr
    assert not (server.state / "password.json").exists()


def test_a_terminal_asks_twice_and_shows_nothing(server, guest):
    keyboard, terminal = pty.openpty()
    command = subprocess.Popen(["setsid", "--ctty", "--wait", PROGRAM, "password"], stdin=terminal,
                               stdout=terminal, stderr=terminal, env=server.environment)
    os.close(terminal)
    screen = b""
    for prompt in (b"New password:", b"Once more:", b"is set"):
        while prompt not in screen:
            screen += os.read(keyboard, 1000)
        if prompt.endswith(b":"):
            os.write(keyboard, PASSWORD.encode() + b"\n")
    assert command.wait(60) == 0 and PASSWORD.encode() not in screen
    os.close(keyboard)
    assert owns(with_password(guest))


def test_a_damaged_password_file_lets_nobody_in(server, guest):
    set_password(server)
    for content in ('{"version": 1, "hash": "x"}', '{"version": 99}', "{"):
        for file in ("password.json", "password.json.spare"):
            (server.state / file).write_text(content)
        assert not owns(with_password(guest)) and not owns(with_password(guest, ""))


def test_the_web_keeps_its_checks_in_the_last_resort(start_server):
    server = start_server(last_resort="true")
    web = Web(server.client)
    web.do("/-/add", name="selphy", driver="canon_selphy-cp10",
           device_uri="sim://selphy?speed=instant")
    web.do("/selphy/pause")
    web.print("selphy", documents.photo())
    set_password(server)
    stranger = dataclasses.replace(server.client, headers={"Host": "stranger.local:8000"})
    for route in guarded_routes(server):
        assert visit(stranger, *route).status == 403, route
    web.do("/selphy/resume")
    wait_for(server.printer("selphy").sheets, "the sheet")


def test_a_server_that_is_not_root_takes_the_password_from_root(own_network, guest):
    service = pwd.getpwnam("nobody")
    with tempfile.TemporaryDirectory() as home:
        os.chown(home, service.pw_uid, service.pw_gid)
        program = copy_program(home)
        environment = {"RUNTIME_DIRECTORY": home, "DBUS_SYSTEM_BUS_ADDRESS": "unix:path=/none"}
        state = ["-o", f"state-directory={home}/state"]
        with subprocess.Popen([program, "server", *state], env=environment, user=service.pw_uid,
                              group=service.pw_gid, extra_groups=[]) as server:
            try:
                wait_for(lambda: run("status", env=environment, check=False).stdout == "Running.\n")
                for password, options in (("by the socket", []), ("by the file", state)):
                    run("password", *options, input=password, env=environment)
                    assert owns(with_password(guest, password))
            finally:
                server.terminate()
