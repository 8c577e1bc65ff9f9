#pragma once

#include <span>

#include "spherebench/results/diagnosis.hpp"
#include "spherebench/results/reference.hpp"

/// Plain data, which the judge fills and the reports read.
namespace spherebench {

/// In rising rank: a command's verdict is the highest of its runs'.
enum class Verdict { measured, pass, inconclusive, fail, error };
enum class Status { pass, fail, skipped };

std::string_view name_of(Verdict verdict);
std::string_view name_of(Status status);
int exit_status(Verdict verdict);

/// An error with the sign that all reports use: positive where the value's magnitude is too large.
inline double with_sign(double error, double value, double reference) {
    return std::copysign(error, reference < 0 ? reference - value : value - reference);
}

struct Check {
    /// Its quantity's, or "drift:NAME" against a baseline, which leaves the quantity blank.
    std::string name;
    metrics::Quantity quantity;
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
    /// Of a check of accuracy: `error` with its sign. For a curve it is that of the largest difference.
    double signed_error = NAN;
    /// A curve's error is a difference, and over this size it is a share as the other errors are.
    double scale = 1;
    /// It fails for one realization or one field, which `error` does not show.
    bool fails_in_a_part = false;

    bool is_drift() const { return name.starts_with("drift"); }
    /// No coarse grid explains an error of over 100%, such as that of a sphere which rises.
    bool is_gross() const { return status == Status::fail && quantity->has_papers_error() && error > 1; }
    /// Whether a verdict on convergence takes its place.
    bool is_left_to_series() const {
        return !is_drift() && !is_gross() &&
               (quantity->has_papers_error() || quantity->rule == metrics::Rule::curve);
    }
    double signed_share() const { return signed_error / scale; }
    /// The plain one; NaN where the reference is zero to four decimals, as a computed u_pH of case A is.
    double relative_error() const {
        return std::abs(reference) >= 5e-5 ? std::abs(value / reference - 1) : NAN;
    }
};

/// What was run, or given to `check`. A number that is not known is NaN.
struct Run {
    /// Also the name of its folder.
    std::string name;
    /// Its short one, such as "A" or "AS".
    std::string case_name;
    std::string solver;
    double resolution = NAN;
    SetUp set_up;
    /// The solver's settings, or how the files were read.
    Json options = Json::object();
    /// Only a run that we launched has a seed, and a duration only if the user fixed it.
    double seed = NAN;
    double duration = NAN;
    /// The solver's error is no power of its resolution.
    bool spectral = false;
    /// Its CFL number if it ran the paper's immersed boundary method.
    double papers_cfl = NAN;
    /// The sum of the realizations' cost.json.
    std::map<std::string, double> cost;
    /// The end of the solver's log, after an error.
    std::string log_tail;
    /// The version of the code that gave it; empty if that is not known.
    std::string label;
};

/// A figure that a kind of case asks for.
struct Plot {
    /// Against time, from the histories or from the curve "fall"; or the path, its portraits and statistics.
    /// Plots of `curves` that have one title share a figure, which shows each quantity's curve.
    enum class Type { history, fall, path, curves } type;
    /// The reference's value of it is drawn in.
    metrics::Quantity quantity;
    const char* title = "";
    const char* symbol = "";
    std::vector<metrics::Vec3> metrics::History::*column = nullptr;
    /// Whether it shows the column's z, without the start that would flatten it; else its horizontal size.
    bool is_vertical = false;
};

/// What a run's evidence shows. It owes nothing to any reference.
struct Observation {
    /// Empty if no history could be judged.
    std::string regime;
    /// The judged part of each realization.
    std::vector<metrics::Window> windows;
    metrics::Quantities measured;
    /// The half-widths of 95% confidence intervals, for statistics.
    metrics::Quantities uncertainty;
    /// Half the range of the realizations' values, if there are several.
    metrics::Quantities spread;
    /// In a transient: its `rate`, and the `more_time` that it needs.
    std::map<std::string, double> transient;
    /// These three are not in report.json. There is one history for each realization.
    std::vector<metrics::Curve> curves;
    std::vector<metrics::History> histories;
    std::vector<Plot> plots;
};

/// A check's error with a sign, which is positive where the value's magnitude is too large.
struct ErrorParts {
    metrics::Quantity quantity;
    /// Of a right solution in the run's domain.
    double domain = 0;
    double rest = 0;
};

/// What a failed check of a baseline compared: a column of a history or of a curve, or a single value.
struct Drift {
    /// The check's.
    std::string name;
    /// The headings of the abscissa and of the column. A single value has no abscissa, and one row.
    std::string abscissa, column;
    /// The baseline's rows, and what the run has there.
    std::vector<double> x, stored, found;
    /// In the column's own unit.
    double limit = NAN;
    /// The limit holds for the rms of the differences, and not for each.
    bool is_rms = false;
};

struct Judgement {
    Verdict verdict = Verdict::error;
    std::vector<Check> checks;
    /// Sentences for the user: why the run is inconclusive, what was assumed, and so on.
    std::vector<std::string> messages;
    /// The data that was not offered, so that its checks were skipped.
    std::vector<std::string> missing;
    /// What could not be read or attributed without a guess. Such a run is no baseline and no reference.
    std::vector<std::string> doubts;
    /// The messages that name a flag with which the file would look right.
    std::vector<std::string> hints;
    /// Without a name if there was nothing to judge by.
    Reference reference;
    std::string tolerance;
    std::vector<metrics::CurveDifference> curve_differences;
    /// The same in the run's own domain, if that is known and is not the reference's.
    Reference own_domain;
    std::vector<ErrorParts> error_parts;
    /// The file that it was compared with, if any; its verdict before that, and the checks that had failed.
    std::string baseline;
    Verdict own_verdict = Verdict::error;
    std::vector<metrics::Quantity> own_failures;
    Diagnosis diagnosis;
    /// All that was asked for could be judged. A run that fails may still lack that.
    bool is_complete = true;
    /// The limit of --converge, if its series is judged in place of its own accuracy.
    double converge = NAN;
    /// The checks of accuracy that it fails, and that its baseline accepts.
    std::vector<std::string> excused;
    /// Not in report.json.
    std::vector<Drift> drifts;
    /// Those of the messages that say what the run still needs, the most urgent first. Not in report.json.
    std::vector<std::string> needs;
};

struct RunResult : Run, Observation, Judgement {
    /// Whether `measured` describes a regime, and not a moment of a transient.
    bool has_settled() const;
    /// NaN where the run lacks the quantity and its counterpart, or has not settled.
    double settled_value(metrics::Quantity quantity) const;
    /// Whether, before any baseline, it failed checks of accuracy and no others.
    bool fails_only_accuracy() const;
};

/// The names of the checks that were made and skipped, and of the data that was not offered; each once.
struct Coverage {
    std::vector<std::string> made;
    std::vector<std::string> skipped;
    std::vector<std::string> missing;
};

Coverage coverage_of(std::span<const RunResult> runs);

}  // namespace spherebench
