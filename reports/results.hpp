#pragma once

#include <cmath>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "spherebench/metrics/curve.hpp"
#include "spherebench/metrics/error.hpp"
#include "spherebench/metrics/quantity.hpp"
#include "spherebench/reference/values.hpp"

/// What every writer of a report is given.
namespace spherebench::reports {

/// In rising rank: a command's verdict is the highest of its runs'.
enum class Verdict { measured, pass, inconclusive, fail, error };
enum class Status { pass, fail, skipped };

std::string_view name_of(Verdict verdict);
std::string_view name_of(Status status);
int exit_status(Verdict verdict);

struct Check {
    /// A quantity's name, "regime", "G", "curve:NAME", or "drift:NAME" against a baseline.
    std::string quantity;
    Status status = Status::fail;
    double value = NAN;
    double reference = NAN;
    double error = NAN;
    double tolerance = NAN;
    /// For a size or a small mean: the factor of the reference within which the value must lie too.
    double size_factor = NAN;
    /// For the regime, in place of the numbers.
    std::string value_text;
    std::string reference_text;
    /// Why it failed or was skipped, where the numbers do not say.
    std::string note;
    metrics::Group group = metrics::Group::accuracy;
    /// What usually makes it fail, in a sentence.
    std::string cause;
    /// Whether it compares with a baseline.
    bool is_drift = false;

    /// The plain one; NaN where the reference is zero to four decimals, as a computed u_pH of case A is.
    double relative_error() const {
        return std::abs(reference) >= 5e-5 ? std::abs(value / reference - 1) : NAN;
    }
};

struct RunResult {
    /// Also the name of its folder.
    std::string name;
    /// Its short one, such as "A" or "AS".
    std::string case_name;
    std::string solver;
    /// NaN if unknown, as are the next two.
    double resolution = NAN;
    double galileo = NAN;
    double density_ratio = NAN;
    /// The solver's settings, or how the files were read.
    Json options = Json::object();
    /// The sum of the realizations' cost.json.
    metrics::Quantities cost;

    Verdict verdict = Verdict::error;
    /// Empty if no history could be judged.
    std::string regime;
    /// The judged part of each realization.
    std::vector<metrics::Window> windows;
    metrics::Quantities measured;
    /// The half-widths of 95% confidence intervals, for statistics.
    metrics::Quantities uncertainty;
    /// In a transient: its `rate`, and the `more_time` that it needs.
    metrics::Quantities transient;

    /// Empty if there was nothing to judge by.
    std::string reference;
    std::string tolerance;
    metrics::Quantities reference_values;
    std::vector<Check> checks;
    std::vector<metrics::CurveDifference> curve_differences;
    /// Sentences for the user: why the run is inconclusive, what was assumed, and so on.
    std::vector<std::string> messages;
    /// The end of the solver's log, after an error.
    std::string log_tail;

    /// For plots; not in report.json. One history for each realization.
    std::vector<metrics::History> histories;
    std::vector<metrics::Curve> curves;
    std::vector<metrics::Curve> reference_curves;

    /// Of a run that we launched; else NaN.
    double seed = NAN;
    /// NaN unless the user fixed it.
    double duration = NAN;
    /// The file that it was compared with, if any.
    std::string baseline;

    /// The data that was not offered, so that its checks were skipped.
    std::vector<std::string> missing;
    /// Sentences that join `messages` when the verdict is final: what a run that has not settled needs, which
    /// a baseline may make moot, and what the user asked for and did not offer.
    std::vector<std::string> advice;
    std::vector<std::string> unmet;

    /// The solver's error is no power of its resolution.
    bool spectral = false;
    /// Its CFL number if it ran the paper's immersed boundary method.
    double papers_cfl = NAN;
    reference::Source reference_source = reference::Source::run;
    /// The sphere is fixed: `galileo` is its Reynolds number, and the histories hold its force.
    bool is_fixed = false;
    /// The name and the values of a reference in the run's own domain, if one is known and is not that which
    /// judges it.
    std::string own_domain;
    metrics::Quantities own_domain_values;

    /// What could not be read or attributed without a guess. Such a run is no baseline.
    std::vector<std::string> doubts;
    /// The verdict before any baseline was applied, and the checks that had failed.
    Verdict own_verdict = Verdict::error;
    std::vector<std::string> own_failures;
    /// The user gave a tolerance, which no baseline sets aside.
    bool has_own_limits = false;

    bool has_failed(metrics::Group group) const;
    /// Sets the verdict: `otherwise`, unless a check has failed or a requirement is unmet.
    void conclude(Verdict otherwise);
    /// Whether `measured` describes a regime, and not a moment of a transient.
    bool has_settled() const;
};

/// The names of the checks that were made and skipped, and of the data that was not offered; each once.
struct Coverage {
    std::vector<std::string> made;
    std::vector<std::string> skipped;
    std::vector<std::string> missing;
};

Coverage coverage_of(std::span<const RunResult> runs);

/// A check's error with a sign, which is positive where the value's magnitude is too large.
struct ErrorParts {
    std::string quantity;
    /// Of a right solution in the run's domain.
    double domain = 0;
    double rest = 0;
};

/// Empty unless the run has an own domain.
std::vector<ErrorParts> split_errors(const RunResult& run);

struct Report {
    /// The command line, word by word.
    std::vector<std::string> command;
    std::string version;
    std::vector<RunResult> runs;
    /// Where the report was made, and what built the program.
    std::string machine;
    std::string compiler;

    /// An error if there are no runs.
    Verdict verdict() const;
};

}  // namespace spherebench::reports
