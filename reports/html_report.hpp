#pragma once

#include "spherebench/reports/plots/figure.hpp"

namespace spherebench::reports {

/// The figures of a report, whose names are those of their files.
struct Gallery {
    /// By run, and by study in the order of the report.
    std::vector<std::vector<Figure>> of_runs;
    std::vector<std::vector<Figure>> of_studies;
    /// Why figures are missing, if any are.
    std::string trouble;
};

/// Never fails: without gnuplot, the figures have no SVG.
Gallery draw_gallery(const Report& report);

/// One page that loads nothing from outside: the verdict, the checks, the figures, and how it was made.
std::string html_report(const Report& report, const Gallery& gallery);

}  // namespace spherebench::reports
