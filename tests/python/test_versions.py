"""Labels, sweeps and `compare`."""
import csv
import io
import json
from pathlib import Path

import pytest

import spherebench


def fall(speed: float, label: str) -> spherebench.Report:
    return spherebench.check({"t": list(range(81)), "u": 0, "v": 0, "w": [speed] * 81}, "A", label=label)


def test_compare_takes_reports() -> None:
    old, new = fall(-1.2, "-v1"), fall(-1.26, "v2")
    assert old.run.label == "-v1"
    rows = csv.DictReader(io.StringIO(spherebench.compare(old, new.folder, format="csv")))
    row = next(row for row in rows if (row["label"], row["quantity"]) == ("v2", "u_pV"))
    assert float(row["change"]) == pytest.approx(-0.06) and row["trend"] == "fell"
    with pytest.raises(spherebench.InputError, match="two folders"):
        spherebench.compare(old)


def test_a_list_in_set_is_a_sweep() -> None:
    Path("s.json").write_text(json.dumps({"name": "s", "command": ["true"], "options": {"gain": {}}}))
    report = spherebench.run("A", solver="s.json", set={"gain": [1, 2.5]}, progress=False)
    assert [run.data["options"]["gain"] for run in report.runs] == [1, 2.5]
