"""Print PYLIQ's factors of safety for a log, as JSON. It needs pandas 1.5, so it has an environment of its own."""

from __future__ import annotations

import json
import sys
import tempfile
from unittest import mock

import pandas as pd
import PYLIQ

CASE = {"Sheet": "log", "run": "YES", "Water table (m)": 1.8, "Mw": 6.9, "PGA (g)": 0.28, "ER (%)": 75}
CASE.update({"Borehole diameter (mm)": 100, "Rod extension (m)": 1.5, "Site condition": "Sloping ground"})
CASE.update(dict.fromkeys(("Ground slope (%)", "H free face", "L free face"), 1))
OPTIONS = {
    "Liquefaction max. depth (m)": 20,
    "Lateral displacement minimum thickness (m)": 0,
    "Calculate LD from Youd (2002)": "NO",
    "Calculate fines liq. Susceptibility from Bray & Sancio (2006)": "NO",
    "Calculate post-liquefaction residual strength, Sr": "NO",
    "Weighting factor for Olson & Stark (2002) model": 0,
    "Weighting factor for Idriss & Boulanger (2008) model": 1,
    "Weighting factor for Weber (2015) model": 0,
    "Export figures as .PDF": "NO",
    "Export figures as .PNG": "Borings",
    "Plot soil column layer subdivisions": "NO",
    "Export results as .XLSX": "NO",
}
COLUMNS = {"Measured N": "NSPT", "Fines content (%)": "FC (%)", "unit weight (kN/m3)": "Unit weight (kN/m3)"}

log = pd.read_csv(sys.argv[1]).rename(columns=COLUMNS).assign(**{"D50 (mm)": None})
with tempfile.TemporaryDirectory() as folder:
    with pd.ExcelWriter(f"{folder}/input.xlsx") as book:
        pd.DataFrame([CASE]).to_excel(book, "SUMMARY", index=False)
        pd.Series(OPTIONS).to_excel(book, "OPTIONS", header=False)
        log.to_excel(book, "log", index=False)
    # Its workbook rounds FS, so take the values that it hands to its plot. It ends by waiting for a key.
    with mock.patch("PYLIQ.single_plot") as plot, mock.patch("builtins.input"):
        PYLIQ.analyze("input.xlsx", folder)
print(json.dumps(list(plot.call_args.args[6])))
