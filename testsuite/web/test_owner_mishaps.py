"""The owner's pages tell the truth, and take no setting that would not work."""
import socket
from urllib.parse import quote

from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select

from harness import documents
from harness.browser import chromium
from harness.program import wait_for
from harness.web import PASSWORD, Web, set_password

# What an iPhone has, and a count of the beeps.
LISTENER = """
    navigator.audioSession = {type: "auto"};
    const start = OscillatorNode.prototype.start;
    OscillatorNode.prototype.start = function (when) {
      window.beeps = (window.beeps ?? 0) + 1;
      start.call(this, when);
    };"""


def focus(browser):
    return browser.run("return document.activeElement.className || document.activeElement.id")


def test_the_alarm_outlasts_a_restart_and_tells_each_fault_once(server, peer, tmp_path):
    members = [server.add("mitsubishi_cp-d80dw", name) for name in ("Left", "Right")]
    pool = server.add("mitsubishi_cp-d80dw", "Party", device="pool://Left,Right")
    set_password(server)
    web = Web(server.client)
    with peer.inside(), chromium("phone", tmp_path) as browser, peer.outside():
        def log_in():
            browser.type("#password", PASSWORD + "\n")
            browser.find("#pause")
        browser.driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument",
                                       {"source": LISTENER})
        browser.driver.get(f"https://{peer.server}:8000/-/login?next=/Party/")
        log_in()
        browser.driver.refresh()
        browser.driver.get(f"https://{peer.server}:8000/Party/")
        assert browser.run("return navigator.audioSession.type") == "playback"
        browser.tap("h1")
        wait_for(lambda: browser.count("#sound-off") == 0)

        server.stop()
        server.start()
        for member in members:
            member.fault("paper-out")
        pool.submit(documents.photo(), name="secret")
        wait_for(lambda: browser.count("#troubles li") >= 2 and browser.run("return window.beeps"))
        assert [line.split(":")[0] for line in browser.text("#troubles").splitlines()] == [
            "Left", "Right"]
        browser.resize(400)
        assert browser.find("#troubles li").rect["y"] >= browser.find("#alarm").rect["y"]
        browser.resize(844)
        browser.look("pool-alarm")

        # A pause hides no fault, and is none.
        for name in ("Left", "Right"):
            web.do(f"/{name}/pause")
        members[1].fault(None)
        wait_for(lambda: browser.count("#troubles li") == 1)
        browser.see("Left: Paused", "#troubles")
        members[0].fault(None)
        wait_for(lambda: browser.count("#alarm") == 0)

        # A new password ends the login, which the open page and the next both announce.
        set_password(server, PASSWORD)
        browser.run("window.beeps = 0")
        browser.see("Your login has ended.", "main")
        wait_for(lambda: browser.run("return window.beeps"))
        assert "secret" not in browser.text()
        browser.look("logged-out")
        browser.driver.refresh()
        browser.see("Your login has ended.", "#alarm")
        browser.tap("#troubles a")
        log_in()

        browser.see("secret", "#jobs")
        browser.click(".top a.for-owner")
        browser.see("logged in", "#log")
        browser.tap("#log-out")
        browser.find("#printers")
        browser.driver.back()
        browser.see("Someone else's print")
        assert "secret" not in browser.text() and browser.count("#alarm") == 0


def test_each_button_acts_once_and_keeps_the_focus(server, guest, tmp_path):
    printer = server.add("canon_selphy-cp10", "Booth", guest_approval="true")
    printer.print(documents.photo(1))
    with chromium("phone", tmp_path) as browser:
        def tap_twice(selector):
            browser.tap(selector, times=2, apart=0.25)
            browser.reach("h1")
        browser.driver.get("http://localhost:8000/Booth/")
        browser.see("sound is off", "#sound-off")
        browser.see("default printer", "#model")
        tap_twice("#pause")
        assert "Paused" in browser.text("#state")
        tap_twice("#finished .reprint")
        assert len(printer.jobs()) == 2
        third = printer.submit(documents.photo(3))
        wait_for(lambda: browser.count("#jobs li") == 2)
        tap_twice("#jobs .hold")
        assert printer.state(2) == "held"
        tap_twice("#jobs .cancel")
        assert (printer.state(2), printer.state(third)) == ("canceled", "pending")

        browser.find("#jobs .hold").send_keys(Keys.ENTER)
        wait_for(lambda: focus(browser) == "release")
        browser.reach("#jobs .cancel")[0].send_keys(Keys.ENTER)
        browser.see("Nothing is waiting.")
        assert browser.run("return document.activeElement.contains(arguments[0])",
                           browser.find("#queue-note")) and focus(browser) == "card"

        pages = documents.pdf([documents.numbered(100 * number) for number in range(1, 15)])
        Web(guest).print("Booth", pages)
        browser.see("Show 2 more", "#jobs")
        browser.look("many-sheets")
        browser.tap("#jobs .more")
        browser.tap("#jobs img[alt='Sheet 13 of 14']")
        browser.tap("#viewer-next")
        browser.see("Sheet 14 of 14", "#viewer")
        assert browser.picture("#viewer img") > 500
        browser.look("viewer")
        assert browser.run("""
            const pen = new OffscreenCanvas(1, 1).getContext("2d");
            pen.drawImage(document.querySelector("#viewer img"), -200, -200);
            return [...pen.getImageData(0, 0, 1, 1).data].slice(0, 3).map((level) => level >> 4)
            """) == [level >> 4 for level in documents.colour_of(1400)]


def test_a_setting_works_or_is_refused_at_its_field(server, tmp_path):
    server.add("compuprint_3046-escpk", "Forms")
    for name in ("A", "B", "C"):
        server.add("canon_selphy-cp10", name, offset_x=4)
    server.add("canon_selphy-cp10", "Pool", device="pool://A,B")
    web = Web(server.client)

    def settings(name):
        options = web.get(f"/{name}/settings.json")["options"]
        return {option["name"]: option["value"] for option in options if option["set"]}

    with chromium("phone", tmp_path) as browser, socket.create_server(("", 9100)):
        def save():
            browser.tap("#save")
            wait_for(lambda: browser.count("#save-bar") == 0, "the settings to be saved")

        def enter_readings(**readings):
            browser.tap("#readings summary")
            for edge, reading in readings.items():
                browser.type(f"#reading-{edge}", reading)
            browser.look("readings")
            browser.tap("#set-offsets")
            browser.see("The offsets are now", "#toast")

        browser.driver.get("http://localhost:8000/Forms/settings")
        browser.tap("#sections summary")
        for name, value, problem in (("raw-port", "9100", "cannot listen"),
                                     ("text-margin-top", "120", "no room for text"),
                                     ("tab-width", "99", "The maximum is 32.")):
            browser.type(f"#option-{name}", value)
            browser.click("#sections summary")
            browser.tap("#save")
            browser.see(problem, f"details[open] .{name}")
            browser.tap(f".{name} .restore")
        assert settings("Forms") == {} and browser.count("#save-bar") == 0

        Select(browser.find("#option-printer-resolution")).select_by_value("360dpi")
        Select(browser.find("#option-media")).select_by_visible_text("Another size…")
        browser.type(".media [aria-label=Width]", "210")
        browser.type(".media [aria-label=Length]", "101.6")
        assert browser.run("return !dispatchEvent(new Event('beforeunload', {cancelable: true}))")
        browser.look("own-size")
        save()
        assert settings("Forms") == {"printer-resolution": "360dpi",
                                     "media": "custom_210x101.6mm_210x101.6mm"}
        browser.see("101.6", "#state")
        Select(browser.find("#option-printer-resolution")).select_by_visible_text("Automatic")
        browser.tap(".media .restore")
        save()
        assert settings("Forms") == {}
        enter_readings(left="12", top="9.5")
        assert settings("Forms") == {"offset-x": "-20", "offset-y": "5"}

        browser.driver.get("http://localhost:8000/A/settings")
        enter_readings(left="1", top="0", right="-1", bottom="1")
        assert settings("A") == {"offset-x": "14", "offset-y": "-5"}

        browser.driver.get("http://localhost:8000/Pool/settings")
        for slug in ("A", "C"):
            browser.tap(f"#pool-members [value={slug}]")
        assert browser.count("#option-ribbon-sheets") == 0
        browser.look("pool-settings")
        save()
        assert web.get("/Pool/status.json")["members"] == ["B", "C"]

        devices = set()
        for name in ("Кухня", "Офис", "Офис"):
            if len(devices) == 2:
                browser.click(".tabs a[href$=settings]")
                browser.click("#delete")
                browser.driver.switch_to.alert.accept()
                browser.see("Кухня", "#printers")
            browser.driver.get("http://localhost:8000/-/add")
            browser.find("#look-again")
            browser.tap("[value=simulated]")
            Select(browser.find("#driver")).select_by_value("canon_selphy-cp10")
            browser.type("#name", name + "\n")
            browser.see(name, ".printer-head")
            devices.add(web.get(f"/{quote(name)}/settings.json")["device-uri"])
        assert len(devices) == 3


def test_a_reprint_has_todays_calibration(server):
    printer = server.add("canon_selphy-cp10", "Booth", brightness=10)
    web = Web(server.client)
    printer.wait(first := web.do("/Booth/alignment-page")["job"])
    printer.wait(chosen := web.print("Booth", documents.photo(), offset_y=7))
    web.do("/Booth/settings", offset_x=30, offset_y=-9, brightness="")
    jobs = [printer.wait(web.do("/Booth/reprint", job=job)["job"]) for job in (first, chosen)]
    assert [(job["offset-x"], job["offset-y"], job["brightness"]) for job in jobs] == [
        (30, -9, 0), (30, 7, 0)]
