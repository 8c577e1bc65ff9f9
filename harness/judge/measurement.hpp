#pragma once

#include <set>

#include "spherebench/harness/evidence/evidence.hpp"
#include "spherebench/metrics/curve.hpp"
#include "spherebench/metrics/quantity.hpp"
#include "spherebench/metrics/regime.hpp"

namespace spherebench::harness {

/// For each yes-or-no check (Rule::holds) that could be made: the fault that was found, or an empty text.
using Findings = std::map<metrics::Quantity, std::string>;

/// What one field of a steady flow shows by itself.
struct MeasuredField {
    std::string name;
    metrics::Quantities values;
    std::vector<metrics::Curve> curves;
};

/// What the metrics make of one realization, by itself.
struct Measured {
    metrics::Assessment assessment;
    metrics::Quantities values;
    std::vector<metrics::Curve> curves;
    Findings findings;
    /// The quantities that its record does not reach, each with the reason.
    std::map<metrics::Quantity, std::string> uncovered;
    /// The data that it does not offer, or only in part.
    std::set<metrics::Data> absent, partial;
    /// Why the fields that it offers, or their pressure alone, cannot be judged; empty if they can.
    std::string field_shortfall, pressure_shortfall;
    /// Sentences for the report.
    std::vector<std::string> notes;
    FileUnits units;
    /// It is one of several realizations, and too short for its own statistics to be reliable.
    bool is_short = false;
    /// Each settled field of a steady flow, and how many of them make the mean in `values` and `curves`.
    std::vector<MeasuredField> fields;
    std::size_t fields_in_mean = 0;
    /// Its fields may go on after its history.
    bool is_cut_at_floor = false;
    /// Its first assessment, if it is still in a transient and is measured by its estimated final state.
    std::optional<metrics::Assessment> transient;
};

/// The realizations of a run, and their pool. It does not depend on any reference.
struct Measurement {
    std::vector<Measured> each;
    /// Of all realizations, or `transient` if any is. Realizations that settle differently are `mixed`.
    metrics::Regime regime = metrics::Regime::transient;
    bool mixed = false;
    metrics::Quantities values;
    metrics::Quantities uncertainty, spread;
    std::vector<metrics::Curve> curves;
    Findings findings;
    /// What no realization offers, and what at least one does not.
    std::set<metrics::Data> absent, incomplete;
    std::string field_shortfall, pressure_shortfall;
};

/// "Realization 2: ", if there are several.
inline std::string realization_label(std::size_t index, std::size_t count) {
    return count > 1 ? "Realization " + std::to_string(index + 1) + ": " : "";
}

}  // namespace spherebench::harness
