"""Launching solvers, and showing their reports."""
import json
import os
import signal
from html.parser import HTMLParser
from pathlib import Path
from typing import Any

import pytest

import spherebench
from samples import B_FILE

SETTLE = """awk 'BEGIN { print "t,u,v,w"; for (t = 0; t <= {duration}; t++) print t ",0,0,-1.285" }'"""
MARKUP = '"><script>alert(1)</script><img src=x onerror=alert(1)>&amp;\x1b[2J'


def solver(script: str) -> Path:
    manifest = Path("solver.json")
    command = ["sh", "-c", script]
    manifest.write_text(json.dumps({"name": "stub", "command": command, "provides": ["history"]}))
    return manifest


def test_run_returns_what_load_reads(capsys: pytest.CaptureFixture[str]) -> None:
    report = spherebench.run("A", solver=solver(SETTLE + " > history.csv"), resolution=24)
    assert report.passed and report.measured["u_pV"] == pytest.approx(-1.285)
    assert report.folder.parent == Path.cwd() / "spherebench-runs"
    assert spherebench.load(report.folder) == report
    assert str(report.folder.name) in capsys.readouterr().err


def test_a_bundled_solver_gets_its_options() -> None:
    report = spherebench.run("A", solver="sem", resolution=4, duration=0.05, set={"modes": 3}, threads=1)
    assert (report.verdict, report.run.data["options"]["modes"]) == ("inconclusive", 3)


def test_a_crash_is_a_report_whose_failure_shows_the_log() -> None:
    report = spherebench.run("A", solver=solver("echo out of memory; exit 9"), resolution=24, progress=False)
    assert report.verdict == "error"
    with pytest.raises(AssertionError, match="out of memory"):
        report.assert_passed()


def test_an_interrupt_stops_the_solver() -> None:
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A job in the background ignores it.
    script = f"echo $$ > ../../pid; kill -INT {os.getpid()}; exec sleep 600"
    with pytest.raises(KeyboardInterrupt):
        spherebench.run("A", solver=solver(script), resolution=24, out="out")
    assert not Path("/proc", Path("pid").read_text().strip()).exists()


def test_a_program_that_is_missing_or_dies_gives_no_report(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("SPHEREBENCH_PROGRAM", "./dies")
    with pytest.raises(spherebench.ProgramError, match="found no program './dies'"):
        spherebench.run("A")
    Path("dies").write_text("""#!/bin/sh\necho '{"verdict": "pass", "runs": []}'; kill -9 $$""")
    Path("dies").chmod(0o755)
    with pytest.raises(spherebench.ProgramError, match="signal 9"):
        spherebench.run("A")


class Page(HTMLParser):
    def __init__(self, report: spherebench.Report) -> None:
        super().__init__()
        self.tags: set[str] = set()
        self.attributes: set[str] = set()
        self.text = ""
        self.feed(report._repr_html_())

    def handle_starttag(self, tag: str, attrs: Any) -> None:
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attrs)

    def handle_data(self, data: str) -> None:
        self.text += data + " "


def test_a_notebook_shows_checks_and_plots_and_keeps_users_text_as_text() -> None:
    Path("log").write_text(MARKUP)
    checked = spherebench.check(B_FILE, "B", name=MARKUP)
    crashed = spherebench.run("A", solver=solver("cat ../../log; exit 1"), resolution=24, out="out")
    for report in (checked, crashed):
        page = Page(report)
        assert "<img src=x onerror=alert(1)>&amp;" in page.text
        assert "script" not in page.tags and page.attributes <= {"class", "style", "alt", "width", "src"}
        assert "\x1b" not in page.text + str(report) + repr(report)
    page = Page(checked)
    assert "u_pV -1.3585" in page.text and "not checked: field" in page.text and "img" in page.tags


def test_reference_has_the_independent_drag_and_judges_arrays() -> None:
    right = spherebench.reference("fixed", reynolds=50, domain="box:8,4,12")
    assert right.measured["C_D"] == pytest.approx(1.6121, rel=1e-3)
    assert 0 < right.run.uncertainty["C_D"] < 1e-3
    for drag, passes in ((1.615, True), (1.7, False)):
        report = spherebench.check({"Cd": [drag]}, "fixed", reynolds=50, steady=True, reference=right.folder,
                                   tolerance=0.01)
        assert report.passed == passes
