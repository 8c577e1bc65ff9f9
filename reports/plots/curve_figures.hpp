#pragma once

#include "spherebench/reports/plots/notation.hpp"

namespace spherebench::reports {

/// Adds the run's line in a colour, the reference's over it, and their difference to the lower panel.
/// Returns whether the run has the curve.
bool add_curve(Figure& figure, const RunResult& run, const CurveView& view, const std::string& label,
               int colour, bool verbatim = false);

/// One run's views in one pair of axes, with the limit of the curve's check in the lower panel.
Figure curve_figure(const RunResult& run, const Views& views);

/// Drops a lower panel that shows nothing, or else returns a sentence on it.
std::string finish_differences(Figure& figure);

/// Contours, and the reference's outline. Without lines or a wake if the run has no field.
Figure wake_figure(const RunResult& run);

}  // namespace spherebench::reports
