import os

import pytest

from harness.browser import chromium
from harness.firefox import firefox


@pytest.fixture
def guests_browser():
    """Opens Chromium, or with RIBBON_BROWSER=firefox that browser."""
    return {"chromium": chromium, "firefox": firefox}[os.environ.get("RIBBON_BROWSER", "chromium")]
