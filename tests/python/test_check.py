"""Histories, options and verdicts."""
import collections
import gc
import importlib
import json
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import spherebench
from samples import B_FILE, B_NAMES, B_TABLE, B_VALUES, B_VECTORS, ROOT

Rows = collections.namedtuple("Rows", "omega velocity t")
FORMS: dict[str, tuple[Any, dict[str, Any]]] = {
    "vectors": ({**B_VECTORS, "solver": "mine", "dt": 0.01, "label": ["a"] * len(B_TABLE)}, {}),
    "components first": ({name: values.T for name, values in B_VECTORS.items()}, {}),
    "text": ({name: [str(value) for value in values] for name, values in zip(B_NAMES, B_TABLE.T)}, {}),
    "objects beside": ({**B_VECTORS, "source": Path("x"), "T": 200, "tags": ["a"], "deck": {"u": 1}}, {}),
    "groups": ({"t": B_TABLE[:, 0], "velocity": B_TABLE[:, 4:7], "omega": dict(zip("xyz", B_TABLE.T[7:]))},
               {}),
    "named tuple": (Rows(B_TABLE[:, 7:], B_TABLE[:, 4:7], B_TABLE[:, 0]), {}),
    "lists": (dict(zip(B_NAMES, B_TABLE.T.tolist())), {}),
    "table": (B_TABLE.astype(">f4"), {}),
    "list of rows": (B_TABLE.tolist(), {}),
    "records": (np.genfromtxt(B_FILE, delimiter=",", names=True), {}),
    "pandas": (importlib.import_module("pandas").read_csv(B_FILE, index_col="t").assign(code="mine"), {}),
    "numbered": (B_TABLE[:, ::-1], {"columns": {name: np.int64(10 - i) for i, name in enumerate(B_NAMES)}}),
    "units": ({"t": B_TABLE[:, 0], "velocity": B_TABLE[:, 4:7], "omega [deg/s]": np.degrees(B_TABLE[:, 7:])},
              {}),
    "particles": ({name: np.stack([0 * values, values], 1) if values.ndim == 2 else values
                   for name, values in B_VECTORS.items()}, {"particle": 1}),
    "joined": ([B_TABLE[150:], B_TABLE[:150]], {"join": True}),
    "upside down": (B_TABLE * [1, 1, -1, -1, 1, -1, -1, 1, -1, -1], {"up": "-z", "from_": np.float32(20)}),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_history_gives_the_samples_values(form: str) -> None:
    history, options = FORMS[form]
    report = spherebench.check(history, "B", **options)
    report.assert_passed()
    assert {name: report.measured[name] for name in B_VALUES} == pytest.approx(B_VALUES, abs=1e-4)


def test_the_report_is_the_commands_and_loads_again() -> None:
    report = spherebench.check(B_FILE, "B", out="python")
    subprocess.run([spherebench.find_program(), "check", B_FILE, "--case=B", "--out=shell"], check=True)
    assert report.data["runs"] == json.loads(Path("shell/report.json").read_text())["runs"]
    assert spherebench.load("python") == spherebench.load("python/report.json") == report
    assert report.run.regime == "steady-oblique"
    assert "field" in report.run.coverage.missing
    assert spherebench.check(B_FILE, "B", require=["spin", "field"]).verdict == "inconclusive"


def test_a_sweep_has_a_run_for_each_resolution() -> None:
    slow = {**B_VECTORS, "velocity": 0.8 * B_VECTORS["velocity"], "position": None}
    histories: list[Any] = [slow, B_FILE]
    report = spherebench.check(histories, "B", resolution=np.array([15, 24]), out="sweep")
    assert [(run.resolution, run.passed) for run in report.runs] == [(15, False), (24, True)]
    assert not report and report["B-24"] and spherebench.load("sweep/B-24")
    with pytest.raises(spherebench.InputError, match="'B-15', 'B-24'"):
        report.measured


def test_only_a_pass_is_true() -> None:
    masked: Any = B_TABLE.view(np.ma.MaskedArray)
    masked[-3, 6] = np.ma.masked
    reports = [spherebench.check(masked, "B"), spherebench.check(B_TABLE[:40], "B"),
               spherebench.check(B_FILE, "custom", galileo=178.46, density_ratio=1.5)]
    assert [report.verdict for report in reports] == ["fail", "inconclusive", "measured"]
    for report, reason in zip(reports, ["not finite", "more time unit", "nothing to judge by"]):
        assert not report
        with pytest.raises(AssertionError, match=reason):
            report.assert_passed()


def test_a_single_number_is_a_constant_column() -> None:
    history = {"t": B_TABLE[:, 0], "velocity": B_TABLE[:, 4:7], "omega_x": 0.5, "omega_y": "0", "omega_z": 0}
    assert spherebench.check(history, "B").measured["omega_pH"] == pytest.approx(0.5)


def test_a_steady_solver_gives_its_last_row() -> None:
    report = spherebench.check({"Cd": [3, 1.2, 1.0901, 1.09]}, "fixed-100", steady=True)
    assert report.passed and report.measured["C_D"] == pytest.approx(1.09)


def test_arrays_that_were_appended_to_one_file_are_all_read() -> None:
    def check(*arrays: Any) -> spherebench.Report:
        with open("h.npy", "wb") as file:
            for array in arrays:
                np.save(file, array)
        return spherebench.check("h.npy", "B")

    assert check(B_TABLE[:3], B_TABLE[3:50], B_TABLE[50:]).measured == check(B_TABLE).measured
    assert check(B_TABLE, B_TABLE[-1:] + [1, *[np.nan] * 9]).verdict == "fail"
    with pytest.raises(spherebench.InputError, match="several arrays"):
        check(B_TABLE, B_TABLE[:, 0])


def test_a_failure_gives_the_value_the_limit_and_the_cause() -> None:
    report = spherebench.check({"t": B_TABLE[:, 0], "velocity": B_TABLE[:, 4:7] * [1, 1, 0.9]}, "B")
    [failure] = report.run.failures
    assert (failure.quantity, failure.group, failure.reference) == ("u_pV", "accuracy", -1.356)
    assert "u_pV is -1.223 for -1.356" in repr(report)
    with pytest.raises(AssertionError, match=r"u_pV +-1\.222\d+ +-1\.356 +0\.098\d +0\.0625 +fail") as raised:
        report.assert_passed()
    assert failure.cause and failure.cause in str(raised.value)


@pytest.mark.parametrize("history, options, message", [
    ("absent.csv", {}, "^absent.csv: "),
    (B_FILE, {"diametre": 1}, "--diametre"),
    (B_FILE, {"diameter": -1}, '--diameter is "-1"'),
    (B_FILE, {"name": ""}, "name is empty"),
    (B_FILE, {"help": True}, "is no option"),
    (B_FILE, {"field": []}, "list of fields is empty"),
    (B_FILE, {"field": B_TABLE}, "a Grid or a Mesh"),
    (B_FILE, {"out": 5}, "Give a path"),
    (B_FILE, {"resolution": {15, 24}}, "no order"),
    (B_FILE, {"name": "a\0"}, "zero byte"),
    (B_FILE, {"steady": True}, "fixed sphere"),
    ({"t": B_TABLE[:, 0], "velocity": B_TABLE[:, 3:7]}, {}, "velocity:4"),
    ({"t": [1, 2], "w": ["-1", "diverged"]}, {}, "diverged"),
    ({"t": [1, 2], "w": ["n/a", "n/a"]}, {}, "no numbers"),
    (object(), {}, "no regular array"),
    ([], {}, "list of histories is empty"),
    (B_TABLE[:, :7], {}, "--columns"),
    (B_TABLE + 1j, {}, "complex"),
    ({"t": [1, 2, 3], "w": [1, 2]}, {}, r"'t' is \(3,\), 'w' is \(2,\)"),
])
def test_bad_input_raises_with_its_cause(history: Any, options: dict[str, Any], message: str) -> None:
    with pytest.raises(spherebench.InputError, match=message):
        spherebench.check(history, "B", **options)


def test_an_earlier_pass_in_the_folder_is_not_returned() -> None:
    spherebench.check(B_FILE, "B", out="out")
    with pytest.raises(spherebench.InputError, match="never overwritten"):
        spherebench.check(B_FILE, "A", out="out")


def test_paths_are_taken_for_no_flags() -> None:
    shutil.copy(B_FILE, "--help $(x) é.csv")
    assert spherebench.check("--help $(x) é.csv", "B", out="-o", name="--json").run.solver == "--json"


def test_nothing_is_left_behind(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    report = spherebench.check(B_TABLE, "B")
    assert (report.folder / "report.html").exists()
    with pytest.raises(spherebench.InputError):
        spherebench.check(B_TABLE, "Z")
    del report
    gc.collect()
    assert list(tmp_path.iterdir()) == []


def test_load_reads_the_first_releases_report_and_refuses_a_damaged_or_newer_one() -> None:
    file = ROOT / "tests/released/621d59f/report.json"
    assert spherebench.load(file).runs[0].measured == json.loads(file.read_text())["runs"][0]["measured"]
    with pytest.raises(spherebench.InputError, match="cannot be read"):
        spherebench.load("absent")
    for text, message in [(file.read_text()[:200], "no whole report"), ("[]", "no whole report"),
                          ('{"format": 2}', "Upgrade")]:
        Path("report.json").write_text(text)
        with pytest.raises(spherebench.InputError, match=message):
            spherebench.load(".")


def test_the_parts_of_a_force_on_half_a_sphere() -> None:
    parts = {"t": np.arange(1, 61) / 2, "a": np.full(60, 0.1), "b": np.full(60, 0.1137)}
    report = spherebench.check(parts, "fixed-100", columns={"fx": "a+b"}, sphere_fraction=0.5)
    assert report.passed
    assert report.runs[0].measured["C_D"] == pytest.approx(0.4274 * 8 / np.pi)


def test_a_table_of_drags_against_reynolds_numbers() -> None:
    report = spherebench.check({"Re": [20, 100], "Cd": [2.72, 1.09]}, "fixed")
    assert [run.measured["C_D"] for run in report.runs] == pytest.approx([2.72, 1.09])
