#pragma once

#include "spherebench/results/study.hpp"

/// The lines that the printed tables and the CSV of a study share.
namespace spherebench::reports {

/// A line of values: the reference's, a run's, or the paper's beside that run.
struct Entry {
    std::string kind;
    std::string name;
    std::string solver;
    double resolution = NAN;
    double galileo = NAN;
    std::string verdict;
    std::string regime;
    metrics::Quantities values;
    /// With their signs. A curve has an error and no value.
    metrics::Quantities errors;
    std::string note;
};

std::vector<Entry> entries_of(const Study& study);

/// The curves for which some run has an error, in the order of the checks.
std::vector<metrics::Quantity> curves_of(const Study& study);

/// With seven digits; empty for NaN.
std::string general(double value);

}  // namespace spherebench::reports
