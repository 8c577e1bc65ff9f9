#pragma once

#include "spherebench/metrics/convergence.hpp"
#include "spherebench/reference/values.hpp"
#include "spherebench/reports/results.hpp"

/// Runs sorted for the tables and plots of error against resolution. All point into the runs given.
namespace spherebench::reports {

/// Runs of one case that differ in nothing but their resolution, from coarse to fine.
struct Series {
    /// The solver, and the options that tell it from the study's other series.
    std::string label;
    std::vector<const RunResult*> runs;
};

/// The runs of one case, against one reference.
struct Study {
    std::string case_name;
    /// Empty, as are its values, if there was nothing to judge by.
    std::string reference;
    metrics::Quantities reference_values;
    /// The table's columns, in the paper's order.
    std::vector<std::string> quantities;
    std::vector<Series> series;
    bool by_the_paper = false;

    /// The paper's error of a value; NaN where the reference lacks the quantity.
    double error(const std::string& quantity, double value) const;
    /// Whether a series has several runs.
    bool is_sweep() const;
};

std::vector<Study> group_studies(const std::vector<RunResult>& runs);

/// NaN where the run lacks the quantity and its counterpart, or has not settled.
double settled_value(const RunResult& run, const std::string& quantity);

/// The paper's immersed boundary run of the same case, resolution and time step; null if it has none.
const reference::PublishedRun* papers_row(const RunResult& run);

/// The series' settled runs of known resolution, one for each resolution: the last that was given.
std::vector<const RunResult*> grids_of(const Series& series);

metrics::Convergence convergence_of(const Series& series, const std::string& quantity);

/// The coarsest resolution at which every error is at most the target.
struct TargetAnswer {
    /// NaN if none can be named.
    double resolution = NAN;
    bool extrapolated = false;
    /// The answer or the lack of one, in sentences.
    std::string text;
};

TargetAnswer meet_target(const Study& study, const Series& series, double target);

}  // namespace spherebench::reports
