#pragma once

#include "spherebench/reports/plots/figure.hpp"

namespace spherebench::reports {

/// The figures of a report, whose names are those of their files, and whose titles say what they are of.
struct Gallery {
    /// By run, and by study in the order of the report.
    std::vector<std::vector<Figure>> of_runs;
    std::vector<std::vector<Figure>> of_studies;
    /// Against Re or G.
    std::vector<Figure> of_sweeps;
    /// Why figures are missing, if any are.
    std::string trouble;

    std::vector<Figure*> all();
};

/// Never fails: without gnuplot, the figures have only their scripts and data.
Gallery draw_gallery(const Report& report);

}  // namespace spherebench::reports
