"""Where the real soundings are kept. They are not part of the project."""

import os
from pathlib import Path

DATA = Path(os.environ.get("LIQSCREEN_DATA", Path(__file__).resolve().parents[2] / "shared" / "data"))
