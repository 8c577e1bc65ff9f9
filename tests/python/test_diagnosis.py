"""The diagnosis of a run."""
from typing import Any

import numpy as np
import pytest

import spherebench
from samples import ROOT

RELEASE: Any = np.genfromtxt(ROOT / "tests/samples/release.csv", delimiter=",", names=True)


def test_a_right_fall_has_no_cause() -> None:
    diagnosis = spherebench.check({"t": RELEASE["t"], "w": RELEASE["w"]}, "release").run.diagnosis
    assert (diagnosis.cause, diagnosis.alternatives, diagnosis.factors) == (None, (), {})


def test_a_wrong_clock_is_named_in_place_of_the_usual_cause() -> None:
    report = spherebench.check({"t": 1.3 * RELEASE["t"], "w": RELEASE["w"]}, "release")
    assert report.run.diagnosis.cause == "clock"
    assert report.run.diagnosis.factors["clock"] == pytest.approx(1.3, rel=0.02)
    with pytest.raises(AssertionError, match="its clock were 1.30 times") as failure:
        report.assert_passed()
    assert "Usual cause" not in str(failure.value)
