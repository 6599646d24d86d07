"""Chromium. With RIBBON_SCREENSHOTS=DIR, each look() leaves a picture there."""
import base64
import io
import os
import shutil
import signal
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from PIL import Image
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

from harness.program import wait_for

SHOTS = os.environ.get("RIBBON_SCREENSHOTS")
SIZES = {"phone": (390, 844), "desktop": (1280, 800)}


def decoded(picture):
    """From base64, with or without the start of a data URI."""
    return Image.open(io.BytesIO(base64.b64decode(picture.split(",")[-1]))).convert("RGB")


def descendants(process):
    children = []
    for listing in Path(f"/proc/{process}/task").glob("*/children"):
        with suppress(OSError):
            children += map(int, listing.read_text().split())
    return children + [each for child in children for each in descendants(child)]


class Browser:
    def __init__(self, driver, size):
        self.driver, self.size = driver, size

    def find(self, selector):
        def shown():
            return self.driver.execute_script(
                "return [...document.querySelectorAll(arguments[0])]"
                ".find((each) => each.checkVisibility() && !each.matches("
                "':disabled, [aria-disabled]'))", selector)
        return wait_for(shown, selector)

    def reach(self, selector):
        """Scrolls to it, and returns it with its middle once the page takes taps."""
        wait_for(lambda: self.driver.execute_script("return !document.querySelector('.settling')"))
        element = self.find(selector)
        return element, self.driver.execute_script(
            "arguments[0].scrollIntoView({block: 'center'});"
            "const {x, y, width, height} = arguments[0].getBoundingClientRect();"
            "return [x + width / 2, y + height / 2]", element)

    def click(self, selector):
        self.reach(selector)[0].click()

    def fingers(self, event, places=()):
        self.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": event, "touchPoints": [
            {"id": finger, "x": x, "y": y} for finger, (x, y) in enumerate(places)]})

    def touch(self, first, *moves):
        """Each argument lists where the fingers are."""
        self.fingers("touchStart", first)
        for places in moves:
            self.fingers("touchMove", places)
        self.fingers("touchEnd")

    def tap(self, selector, times=1, apart=0):
        """The page may move meanwhile, so a finger that comes down beside it is taken back."""
        def landed():
            element, middle = self.reach(selector)
            self.driver.execute_script(
                "const target = arguments[0].closest('label') ?? arguments[0]; window.hit = null;"
                "window.addEventListener('pointerdown',"
                "(event) => window.hit = target.contains(event.target),"
                "{capture: true, once: true})", element)
            self.fingers("touchStart", [middle])
            hit = wait_for(lambda: self.run("return window.hit !== null && [window.hit]"))[0]
            self.fingers("touchEnd" if hit else "touchCancel")
            return hit and middle
        middle = wait_for(landed, f"a tap on {selector}")
        for _ in range(times - 1):
            time.sleep(apart)
            self.touch([middle])

    @contextmanager
    def frozen(self):
        """As on a phone whose screen is locked: no script runs, and nothing is sent."""
        def tell(processes, what):
            for process in processes:
                with suppress(ProcessLookupError):
                    os.kill(process, what)
        tell(stopped := descendants(self.driver.service.process.pid), signal.SIGSTOP)
        try:
            yield
        finally:
            tell(stopped, signal.SIGCONT)

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def count(self, selector):
        """Of those that are in sight."""
        return self.run("return [...document.querySelectorAll(arguments[0])]"
                        ".filter((each) => each.checkVisibility()).length", selector)

    def pick(self, *files):
        self.find("#print-form")
        self.driver.find_element(By.ID, "file").send_keys("\n".join(map(str, files)))

    def preview(self):
        """The server's picture of the sheet, once it is up to date."""
        return decoded(wait_for(lambda: self.driver.execute_script(
            "return document.querySelector('[aria-busy=false] #preview:not([hidden])')?.src"),
            "the preview"))

    def type(self, selector, text):
        self.find(selector).clear()
        self.find(selector).send_keys(text)

    def text(self, selector="body"):
        """Firefox answers nothing if the page is replaced meanwhile."""
        return self.run("return document.querySelector(arguments[0])?.innerText", selector) or ""

    def see(self, words, selector="body"):
        wait_for(lambda: words in self.text(selector), f"{words!r} in {selector}")

    def picture(self, selector):
        """Waits until it has loaded, and returns its width."""
        return wait_for(lambda: self.driver.execute_script(
            "const image = document.querySelector(arguments[0]); image?.scrollIntoView();"
            "return image?.complete && image.naturalWidth", selector), selector)

    def look(self, name):
        """Nothing may stick out at the side."""
        width, height = self.driver.execute_script(
            "scrollTo(0, 0); const page = document.documentElement;"
            "return [page.scrollWidth, page.scrollHeight]")
        assert width <= SIZES[self.size][0], name
        if SHOTS:
            self.run("document.getElementById('toast').hidden = true")
            decoded(self.screenshot(width, height)).save(f"{SHOTS}/{self.size}-{name}.png")

    def screenshot(self, width, height):
        return self.driver.execute_cdp_cmd("Page.captureScreenshot", {
            "captureBeyondViewport": True,
            "clip": {"x": 0, "y": 0, "width": width, "height": height, "scale": 1}})["data"]

    def resize(self, height):
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": SIZES[self.size][0], "height": height, "deviceScaleFactor": 2 if SHOTS else 1,
            "mobile": self.size == "phone"})


@contextmanager
def chromium(size, directory, language="en-US"):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    options.accept_insecure_certs = True
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update", "no-proxy-server",
                 f"user-data-dir={directory}/chromium", f"accept-lang={language}",
                 *["no-sandbox"] * (os.geteuid() == 0)):
        options.add_argument("--" + flag)
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        browser = Browser(driver, size)
        browser.resize(SIZES[size][1])
        driver.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": size == "phone"})
        yield browser
        # Script errors and breaches of the content policy. A refusal is logged as "network".
        assert [line for line in driver.get_log("browser") if line["source"] != "network"] == []
