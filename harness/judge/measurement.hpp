#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "spherebench/metrics/curve.hpp"
#include "spherebench/metrics/error.hpp"
#include "spherebench/metrics/quantity.hpp"

namespace spherebench::harness {

/// For each quantity of Rule::holds that could be looked at: the fault that was found, or nothing.
using Findings = std::map<std::string, std::string>;

struct RealizationValues {
    metrics::Quantities values;
    /// Too short a part of a pooled record for its own statistics to be firm.
    bool is_short = false;
};

/// What the metrics make of a run's evidence. It owes nothing to any reference.
struct Measurement {
    /// One for each realization.
    std::vector<metrics::Assessment> assessments;
    /// Of all realizations, or `transient` if any is. Realizations that settle differently are `mixed`.
    metrics::Regime regime = metrics::Regime::transient;
    bool mixed = false;
    metrics::Quantities values;
    metrics::Quantities uncertainty;
    /// The mean of the realizations could hide a wrong one.
    std::vector<RealizationValues> each;
    std::vector<metrics::Curve> curves;
    Findings findings;
    /// What no realization offers, and what at least one does not.
    std::set<metrics::Data> absent;
    std::set<metrics::Data> incomplete;
    /// Why the fields that were offered do not suffice to be judged; empty if they do.
    std::string field_shortfall;
    /// Why their pressure cannot be judged, though their velocity can; empty if it can.
    std::string pressure_shortfall;
    /// What the reader found in the fields, as sentences.
    std::vector<std::string> field_notes;
    /// The quantities that the record does not reach, each with the reason.
    std::map<std::string, std::string> uncovered;

    /// Sets the values to the means of `each`.
    void average_realizations();
};

}  // namespace spherebench::harness
