"""Firefox in the place of Chromium, for the guests' tests."""
import shutil
from contextlib import contextmanager

from selenium import webdriver
from selenium.webdriver import Keys
from selenium.webdriver.firefox.service import Service
from selenium.webdriver.remote.command import Command

from harness.browser import SIZES, Browser


class Firefox(Browser):
    down = 0

    def fingers(self, event, places=()):
        """Through WebDriver's actions, where Chromium has its own protocol."""
        def steps(finger):
            if not places:
                return [{"type": "pointerUp", "button": 0}]
            x, y = map(round, places[finger])
            press = [{"type": "pointerDown", "button": 0}] * (event == "touchStart")
            return [{"type": "pointerMove", "x": x, "y": y, "duration": 0}, *press]
        self.down = len(places) or self.down
        if event == "touchCancel":
            self.fingers("touchMove", [(0, 0)])
        # Firefox on a desktop makes no click of a touch, so one finger is the mouse.
        kind = "touch" if self.down > 1 else "mouse"
        self.driver.execute(Command.W3C_ACTIONS, {"actions": [
            {"type": "pointer", "id": f"{kind}{finger}", "parameters": {"pointerType": kind},
             "actions": steps(finger)} for finger in range(self.down)]})

    def type(self, selector, text):
        """WebDriver has a key of its own for Enter. Only Chromium takes a newline for it."""
        super().type(selector, text.replace("\n", Keys.ENTER))

    def screenshot(self, width, height):
        return self.driver.get_full_page_screenshot_as_base64()

    def resize(self, height):
        self.driver.set_window_size(SIZES[self.size][0], height + 85)


@contextmanager
def firefox(size, directory, language="en-US"):
    program, driver_program = shutil.which("firefox-esr") or shutil.which("firefox"), shutil.which(
        "geckodriver")
    assert program and driver_program, "install Firefox and geckodriver: see docs/web.md"
    profile = directory / "firefox"
    (profile / "chrome").mkdir(parents=True)
    # A window is otherwise wider than a phone.
    (profile / "chrome/userChrome.css").write_text(
        ":root { min-width: 0 !important } #navigator-toolbox { contain: inline-size }")
    options = webdriver.FirefoxOptions()
    options.binary_location = program
    options.accept_insecure_certs = True
    for argument in ("-headless", "-profile", str(profile)):
        options.add_argument(argument)
    for name, value in {"intl.accept_languages": language, "network.proxy.type": 0,
                        "toolkit.legacyUserProfileCustomizations.stylesheets": True,
                        "dom.w3c_touch_events.enabled": 1}.items():
        options.set_preference(name, value)
    log = directory / "firefox.log"
    with webdriver.Firefox(service=Service(driver_program, log_path=str(log)),
                           options=options) as driver:
        browser = Firefox(driver, size)
        browser.resize(SIZES[size][1])
        yield browser
    assert [line for line in log.read_text().splitlines()
            if line.startswith("JavaScript error: http")] == []
