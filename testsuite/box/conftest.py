import sys

import pytest

from harness.program import ROOT

sys.path.append(str(ROOT / "box"))
pytest.register_assert_rewrite("box.machine", "box.party", "box.sheets")
