"""Shows a report: in one line, as text, and in a notebook. Users' text is escaped wherever it goes."""
from __future__ import annotations

import base64
import math
from html import escape
from typing import TYPE_CHECKING, Sequence

if TYPE_CHECKING:
    from ._report import Check, Report, Run, Series

_HEADINGS = ("quantity", "value", "reference", "error", "limit", "status")
_SERIES_HEADINGS = ("quantity", "order", "extrapolated error", "its range", "limit", "status")
_COLOURS = {"pass": "#00875f", "fail": "#d1490b", "error": "#d1490b", "measured": "#1a7fbf"}
_OTHER_COLOUR = "#a67400"


def _printable(text: str) -> str:
    """A name or a log must not steer the terminal."""
    return "".join(c if c.isprintable() or c in "\n\t" else ascii(c)[1:-1] for c in text)


def _cell(value: float | str, digits: int = 6) -> str:
    return value if isinstance(value, str) else "-" if math.isnan(value) else f"{value:.{digits}g}"


def _row(check: Check) -> tuple[str, ...]:
    return (check.quantity, _cell(check.value), _cell(check.reference), _cell(check.error, 3),
            _cell(check.tolerance, 3), check.status)


def _rows(run: Run, failures_only: bool = False) -> list[tuple[str, ...]]:
    if failures_only:
        return [_row(check) for check in run.failures]
    if not run.checks or run.verdict == "measured":
        return [(name, _cell(value), "-", "-", "-", "measured") for name, value in run.measured.items()]
    return [_row(check) for check in run.checks if check.status != "skipped"]


def _headline(run: Run) -> str:
    left_out = run.coverage.missing or run.coverage.skipped
    return f"{run.name}: {run.verdict}" + (f" (not checked: {', '.join(left_out)})" if left_out else "")


def _sentences(run: Run) -> list[str]:
    """Why checks failed, and then the program's messages."""
    by_cause: dict[tuple[str, str], list[str]] = {}
    for check in run.failures:
        if (check.note or check.cause) and check.quantity not in run.diagnosis.explains:
            by_cause.setdefault((check.note, check.cause), []).append(check.quantity)
    sentences = [" ".join(filter(None, [f"{', '.join(names)}:", note, cause and f"Usual cause: {cause}"]))
                 for (note, cause), names in by_cause.items()]
    if run.diagnosis.sentence:
        sentences.append(f"Diagnosis: {run.diagnosis.sentence}")
    if run.verdict == "measured":
        sentences.append("There was nothing to judge by. For a verdict, give a reference or a baseline.")
    return [*sentences, *run.messages]


def run_summary(run: Run) -> str:
    """Short enough for what pytest shows of an object."""
    failures = [check.quantity + (f" is {_cell(check.value, 4)} for {_cell(check.reference, 4)}"
                                  if _cell(check.reference) != "-" else "") for check in run.failures]
    return _printable(f"{run.name}: {run.verdict}, {', '.join(failures)}" if failures else _headline(run))


def series_summary(series: Series) -> str:
    return _printable(f"series {series.name}: {series.verdict}")


def _series_rows(series: Series) -> list[tuple[str, ...]]:
    return [(one.quantity, _cell(one.order, 3), _cell(one.signed_error, 3),
             " to ".join(_cell(end, 3) for end in one.likely), _cell(one.tolerance, 3), one.status)
            for one in series.checks]


def _text_table(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows)]
    return ["  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows]


def as_text(report: Report, failures_only: bool = False) -> str:
    lines = [f"spherebench: {report.verdict}"] if len(report.runs) != 1 else []
    for series in report.series:
        details = [*_text_table([_SERIES_HEADINGS, *_series_rows(series)]), *series.messages]
        lines += [series_summary(series), *("  " + line for line in details)]
    for run in report.runs:
        lines.append(_headline(run))
        if failures_only and run.passed:
            continue
        rows = _rows(run, failures_only)
        details = (_text_table([_HEADINGS, *rows]) if rows else []) + _sentences(run)
        if run.log_tail:
            details += ["The end of its log:", *run.log_tail.splitlines()]
        lines += ["  " + line for line in details]
    lines.append("To keep the plots, give a folder as `out`." if report.is_temporary
                 else f"The plots are in {report.folder / 'report.html'}")
    return _printable("\n".join(lines))


def _element(tag: str, text: str, status: str = "") -> str:
    style = f' style="color: {_COLOURS.get(status, _OTHER_COLOUR)}"' if status else ""
    return f"<{tag}{style}>{escape(_printable(text))}</{tag}>"


def _html_table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    head = "".join(_element("th", heading) for heading in headings)
    body = "".join("<tr>" + "".join(_element("td", cell) for cell in row[:-1])
                   + _element("td", row[-1], row[-1]) + "</tr>" for row in rows)
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>" if rows else ""


def _series_html(series: Series) -> str:
    return (_element("h4", series_summary(series), series.verdict)
            + _html_table(_SERIES_HEADINGS, _series_rows(series))
            + "".join(_element("p", message) for message in series.messages))


def _run_html(run: Run) -> str:
    return (_element("h4", _headline(run), run.verdict)
            + _html_table(_HEADINGS, _rows(run))
            + "".join(_element("p", sentence) for sentence in _sentences(run))
            + (_element("pre", run.log_tail) if run.log_tail else ""))


def as_html(report: Report) -> str:
    # As an image, an SVG file can run no script.
    plots = "".join(f'<img alt="{escape(file.stem)}" width="420" style="display: inline; background: white" '
                    f'src="data:image/svg+xml;base64,{base64.b64encode(file.read_bytes()).decode()}">'
                    for file in sorted(report.folder.glob("plots/*.svg")))
    # The classes keep MathJax from setting what stands between two dollar signs.
    return ('<div class="tex2jax_ignore mathjax_ignore">'
            + (_element("h3", f"Verdict: {report.verdict}", report.verdict) if len(report.runs) != 1 else "")
            + "".join(_series_html(series) for series in report.series)
            + "".join(_run_html(run) for run in report.runs)
            + (f"<details><summary>Plots</summary>{plots}</details>" if plots else "") + "</div>")
