#pragma once

#include "spherebench/metrics/convergence.hpp"
#include "spherebench/results/results.hpp"

namespace spherebench {

/// The coarsest resolution at which every error is at most a target.
struct TargetAnswer {
    /// NaN if none can be named.
    double resolution = NAN;
    bool extrapolated = false;
    /// The answer or the lack of one, in sentences; empty if no target was set.
    std::string text;
};

/// How one value's or one curve's error goes on as the grid is refined. All numbers are signed errors.
struct SeriesCheck {
    metrics::Quantity quantity;
    Verdict verdict = Verdict::inconclusive;
    double tolerance = NAN;
    /// Of each grid that has it, from coarse to fine. A curve has its largest.
    std::vector<metrics::GridValue> errors;
    /// For a curve: of its worst part, and where that is.
    metrics::Convergence trend;
    std::string place;
    /// It includes the effect of a G or Re that is not quite the reference's.
    double reference_uncertainty = 0;
    /// The largest uncertainty of one run's value, as an error.
    double noise = 0;
    /// Why it did not pass, where the numbers do not say.
    std::string note;
};

/// Whether a series converges to its reference.
struct SeriesVerdict {
    double limit = NAN;
    Verdict verdict = Verdict::inconclusive;
    std::vector<SeriesCheck> checks;
    std::vector<std::string> messages;
    /// The grid to add, if the grids cannot tell.
    double next_resolution = NAN;
};

/// Runs of one case that differ in nothing but their resolution, from coarse to fine.
struct Series {
    /// The solver, and the options that tell it from the study's other series.
    std::string label;
    std::vector<const RunResult*> runs;
    /// The settled runs of known resolution, one for each resolution: the last that was given.
    std::vector<const RunResult*> grids;
    /// Of each of the study's quantities, with what its figures must be taken with care for.
    std::map<metrics::Quantity, metrics::Convergence> trends;
    std::map<metrics::Quantity, std::string> cautions;
    TargetAnswer target;
    /// Only under --converge.
    std::optional<SeriesVerdict> judged;
};

/// The runs of one case, against one reference.
struct Study {
    std::string case_name;
    Reference reference;
    /// The table's columns, in the paper's order.
    std::vector<metrics::Quantity> quantities;
    std::vector<Series> series;
    /// The paper's immersed boundary runs of the case.
    std::vector<PublishedRun> published;

    /// The paper's error of a value; NaN where the reference lacks the quantity.
    double error(metrics::Quantity quantity, double value) const {
        return benchmark_error(quantity, value, reference.values);
    }
    double signed_error(metrics::Quantity quantity, double value) const {
        return with_sign(error(quantity, value), value, reference.values.get(quantity));
    }
    /// A run's value on the scale of the study's reference. A run's own reference differs from that where it
    /// is read at the end of the record, and then the value keeps its error.
    double comparable_value(const RunResult& run, metrics::Quantity quantity) const;
    /// Whether a series has several runs, or a solver several series.
    bool is_sweep() const;
    /// The published run of the same resolution and time step; null if there is none.
    const PublishedRun* papers_row(const Run& run) const;
};

/// All that a command has found. Its studies point into its runs, so it may be moved and not copied.
struct Report {
    /// The command line, word by word.
    std::vector<std::string> command;
    std::string version;
    /// Where the report was made, and what built the program.
    std::string machine;
    std::string compiler;
    std::vector<RunResult> runs;
    std::vector<Study> studies;
    Verdict verdict = Verdict::error;

    /// Whether --converge was given for any of its runs.
    bool judges_series() const;
};

}  // namespace spherebench
