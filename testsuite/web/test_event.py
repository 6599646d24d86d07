"""An evening from the pages: limits, approval, counts, pools and faults."""
import pytest

from harness import documents
from harness.browser import chromium
from harness.program import wait_for
from harness.web import Web

SECRET = "http://localhost:9/hooks/s3cret"


def test_the_owner_approves_holds_counts_and_is_alarmed(server, guest, tmp_path):
    printer = server.add("canon_selphy-cp760", "Booth", guest_approval="true",
                         ribbon_sheets=36)
    pages = documents.pdf([documents.numbered(number) for number in (3000, 500)])
    first, second = (Web(guest).print("Booth", each) for each in (pages, documents.photo(9)))
    assert Web(guest).post("/Booth/release", job=first).status == 403
    with chromium("phone", tmp_path) as browser:
        browser.driver.get("http://localhost:8000/Booth/")
        browser.see("2 jobs wait for you.", "#alarm")
        assert browser.picture("#jobs img:nth-child(2)") > 200
        browser.look("approval")
        browser.tap("#jobs .approve")
        browser.see("about 34 prints left (estimate)", "#state")
        assert browser.text("#trip-sheets") == browser.text("#sheets-printed") == "2"
        for button in ("#reset-trip", "#new-ribbon"):
            browser.click(button)
            browser.driver.switch_to.alert.accept()
        browser.see("about 36 prints left", "#state")
        assert (browser.text("#trip-sheets"), browser.text("#sheets-printed")) == ("0", "2")

        browser.tap("#pause")
        browser.see("Paused", "#state")
        browser.tap("#jobs .approve")
        browser.tap("#jobs .hold")
        browser.find("#jobs .release")
        assert printer.seen_by(guest).request("Release-Job", job_id=second).status != "ok"
        assert printer.state(second) == "held"
        browser.tap("#jobs .release")
        browser.find("#jobs .hold")

        # A page out of sight stops its ordinary polling.
        browser.driver.get("http://localhost:8000/")
        browser.driver.execute_script(
            "Object.defineProperty(document, 'hidden', {value: true})")
        printer.fault("paper-out")
        printer.do("Resume-Printer")
        wait_for(lambda: "Booth: Out of paper" in browser.driver.title, "the title")
        browser.look("alarm")
        browser.tap("#silence")
        browser.tap("#troubles a")
        browser.tap("#try-now")
        browser.see("tried again", "#toast")
        browser.look("blocked")
        printer.fault(None)
        wait_for(lambda: browser.driver.title == "Booth", "the title")
    printer.wait(second)
    assert printer.numbers() == [3000, 500, 9]


def test_the_owner_makes_a_pool_and_a_guest_sees_where_the_print_is(
        server, peer, tmp_path, guests_browser):
    server.add("canon_selphy-cp760", "Left one", device="sim://left?speed=instant")
    right = server.add("canon_selphy-cp760", "Right")
    server.add("compuprint_3046-escpk", "Forms")
    with chromium("phone", tmp_path / "owner") as browser:
        browser.driver.get("http://localhost:8000/-/add")
        browser.tap("[value=pool]")
        for slug in ("Left_one", "Right"):
            browser.tap(f"[value={slug}]")
        assert "Forms" not in browser.text("#pool-members")
        browser.type("#name", "Party")
        browser.look("add-pool")
        browser.tap("#submit")
        browser.see("Right", "#members")
    web = Web(server.client)
    web.do("/Party/settings", guest_sheets=2)
    web.do("/Party/pause")
    web.do("/Left_one/pause")
    web.print("Party", documents.photo(1))
    for number in (2, 3, 4):
        (tmp_path / f"{number}.jpg").write_bytes(documents.photo(number))
    with peer.inside(), guests_browser("phone", tmp_path / "guest", "fr") as browser:
        browser.driver.get(f"http://{peer.server}:8000/Party/")
        browser.pick(*sorted(tmp_path.glob("*.jpg")))
        browser.tap("#print")
        browser.see("Vous pourrez l’imprimer dans 60 minutes.", "#problem")
        browser.see("N° 3 dans la file", "#jobs")
        assert browser.preview().getpixel((300, 300)) == pytest.approx(
            documents.colour_of(4), abs=6)
        browser.look("limit-fr")
        server.cli("resume", "-d", "Party")
        browser.see("Sur Right", "#finished")
        browser.look("pool-fr")
        browser.driver.get(f"http://{peer.server}:8000/")
        browser.see("Party", "#printers")
        assert "Right" not in [card.text for card in browser.driver.find_elements("tag name", "h2")]
        browser.driver.get(f"http://{peer.server}:8000/Right/")
        browser.find("#pool-link")
        browser.look("member-fr")
        browser.click("#pool-link")
        browser.see("Sur Right", "#finished")
    wait_for(lambda: len(right.sheets()) == 3)
    assert right.numbers() == [1, 2, 3]


def test_a_guest_is_told_its_place_the_time_and_its_limit(server, guest):
    server.add("canon_selphy-cp760", "slow", query="speed=1", guest_sheets=3)
    web = Web(guest)
    for number in range(3):
        web.print("slow", documents.photo(number))
    jobs = web.get("/slow/status.json")["jobs"]
    assert [job["place"] for job in jobs] == [1, 2, 3]
    assert 0 < jobs[0]["seconds-left"] < jobs[1]["seconds-left"] < jobs[2]["seconds-left"]
    later = web.print_file("slow", documents.photo())
    assert (later.status, later["code"], later["limit"]) == (403, "guest-sheets", 3)
    assert 3000 < int(later.headers["Retry-After"]) <= 3600
    assert web.print_file("slow", documents.photo(), copies=4)["code"] == "guest-sheets-job"
    server.kill()  # Or it would finish its sheet.


def test_only_the_owner_sees_the_alert_url(server, guest):
    printer = server.add("canon_selphy-cp10", "selphy", alert_url=SECRET)
    printer.print(documents.photo())
    showing = {who: [path for method, path in Web(client).routes() if method == "GET"
                     and b"s3cret" in Web(client).get(path.replace("PRINTER", "selphy")).body]
               for who, client in (("guest", guest), ("owner", server.client))}
    assert showing == {"guest": [], "owner": ["/PRINTER/settings.json"]}


def test_a_failing_disk_shows_and_what_is_not_stored_says_so(server, selphy):
    web = Web(server.client)

    def problem():
        return web.get("/selphy/status.json")["disk-problem"]
    job = selphy.submit(documents.photo(), job_hold_until="indefinite")
    assert problem() is None
    # A record is written beside its place first, which a folder of that name prevents.
    obstacles = [server.state / "queues/1" / f"{name}.json.new" for name in ("queue", "jobs/1")]
    for obstacle in obstacles:
        obstacle.mkdir()
    for reply in (web.do("/selphy/cancel", job=job), web.do("/selphy/pause")):
        assert reply["stored"] is False and "restart" in reply["warning"]
    assert "Cannot" in problem()
    for obstacle in obstacles:
        obstacle.rmdir()
    wait_for(lambda: problem() is None)
    assert web.do("/selphy/resume").body == b"{}\n"
