"""The verdict on convergence."""
from typing import Any

import numpy as np
import pytest

import spherebench

CELLS = [8, 12, 16, 24]


def falls(offset: float) -> list[dict[str, Any]]:
    """Steady falls of case A, whose right speed is -1.285, with an error of second order."""
    t = np.arange(81.0)
    return [{"t": t, "u": 0 * t, "v": 0 * t, "w": 0 * t - 1.285 * (1 + offset - 12 / n**2)} for n in CELLS]


def test_a_series_that_converges_passes_although_its_coarse_runs_fail() -> None:
    report = spherebench.check(falls(0), "A", resolution=CELLS, converge=0.01)
    report.assert_passed()
    assert not report[0].passed
    speed = report.series[0].checks[0]
    assert speed.quantity == "u_pV" and speed.order == pytest.approx(2, abs=0.01)
    assert [c.signed_error for c in report[0].failures] == [pytest.approx(-12 / 64, abs=1e-3)]


def test_a_series_that_converges_elsewhere_fails_and_says_where() -> None:
    report = spherebench.check(falls(0.03), "A", resolution=CELLS, converge="1%")
    assert report.series[0].checks[0].signed_error == pytest.approx(0.03, abs=1e-3)
    assert "series A" in repr(report) and "its range" in report._repr_html_()
    with pytest.raises(AssertionError, match=r"converges to an error of \+3.00%"):
        report.assert_passed()
