#pragma once

#include <functional>
#include "spherebench/harness/judge/verdict.hpp"

/// A baseline: the results that a solver gave when they were last trusted.
namespace spherebench::harness {

/// A parameter is the same if it differs by no more than its printed digits would.
inline constexpr double same_parameter = 1e-4;

/// The value of a solver's option, which may be null, for a sentence.
std::string option_text(const Json* value);

struct BaselineRun {
    std::string name;
    std::string case_name;
    /// Of a settled run.
    std::string regime;
    /// Beside a history, only those that need a field.
    metrics::Quantities values;
    metrics::Quantities uncertainty, spread;
    /// Of a run with a fixed duration; else without rows.
    metrics::Curve history;
    /// Some rows of the wake's profiles and the pressure.
    std::vector<metrics::Curve> curves;
    /// NaN where the file has none.
    SetUp set_up;
    double resolution = NAN;
    double duration = NAN;
    double seed = NAN;
    double realizations = NAN;
    /// Of a solver that we launched; else null.
    Json options;
    /// It failed these checks of accuracy and no others, so later runs are gated on their drift alone.
    std::vector<std::string> misses;

    bool has_history() const { return history.rows() > 0; }
    /// Whether a drift of the quantity would show.
    bool holds(metrics::Quantity quantity) const {
        return values.contains(quantity) || find_curve(curves, std::string(quantity->curve)) != nullptr;
    }
};

struct Baseline {
    /// The file's name, for people.
    std::string name;
    std::string description = "A baseline, written by `spherebench bless`.";
    /// The limit on the drift of each quantity that has none of its own in `limits`.
    double drift = 1e-3;
    metrics::Quantities limits;
    /// The same for the columns of a history.
    std::map<std::string, double> trace_limits;
    std::vector<BaselineRun> runs;
    /// The limit on a small quantity's drift over its own size. The first release stored none.
    std::optional<double> relative_drift;
};

/// A check of the baseline, which passes if its error is within its tolerance.
Check drift_check(const std::string& name, Check check);

/// Adds a check for each value, curve and column that the baseline holds of the run.
void check_drifts(const Baseline& baseline, const BaselineRun& old, Draft& run);

/// The baseline's limits that apply to nothing that it holds.
std::vector<std::string> unused_limits(const Baseline& baseline);

/// The command that would store the run of this name in the baseline.
using BlessCommand = std::function<std::string(const std::string& run)>;

/// Holds judged runs against the baseline, and adds a failed run for each that `runs` lacks. A stored
/// history, or a run that was blessed with its misses, takes the place of the reference's accuracy only if it
/// holds all of the run; else a run must pass both.
void apply_gate(const Baseline& baseline, const BlessCommand& bless, std::vector<Draft>& runs);

}  // namespace spherebench::harness
