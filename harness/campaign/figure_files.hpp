#pragma once

#include "spherebench/harness/campaign/report_files.hpp"
#include "spherebench/reports/plots/figure.hpp"

namespace spherebench::harness {

/// Writes NAME.svg, .pdf, .gp and .dat of figures that reports::draw() has drawn, into the folder plots/.
void write_figures(const std::vector<reports::Figure*>& figures, ReportFiles& files);

}  // namespace spherebench::harness
