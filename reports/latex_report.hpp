#pragma once

#include "spherebench/reports/plots/gallery.hpp"

namespace spherebench::reports {

/// The tables of values and every figure that has a PDF, for a paper to \input from any folder.
std::string latex_report(const Report& report, const Gallery& gallery);

}  // namespace spherebench::reports
