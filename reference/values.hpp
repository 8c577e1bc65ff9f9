#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "spherebench/metrics/curve.hpp"
#include "spherebench/metrics/error.hpp"
#include "spherebench/metrics/quantity.hpp"
#include "spherebench/reference/cases.hpp"
#include "spherebench/support/json.hpp"

namespace spherebench::reference {

enum class Source { paper, stored, run };

/// What a run is judged by.
struct Reference {
    /// For people: "AL of the paper", say.
    std::string name;
    double galileo = 0;
    metrics::Regime regime = metrics::Regime::transient;
    metrics::Quantities values;
    std::vector<metrics::Curve> curves;
    Source source = Source::run;
    /// Of the values, where it is known.
    metrics::Quantities uncertainty;
    /// Of a stored one of the paper's cases: "box", "unbounded", or the paper's "large" or "small" cylinder.
    std::string domain;
    /// Of a run.
    double density_ratio = NAN;
};

/// The paper's table for a published case, with our own curves. Those of the large cylinder stand for the
/// small one's too.
Reference paper_reference(const Case& benchmark);

/// Our spectral-element values in the free-slip cylinder that stands for the paper's box.
Reference box_reference(const Case& benchmark);

/// Our spectral-element values in a fluid without bounds. Throws InputError if the case has none.
Reference unbounded_reference(const Case& benchmark);

/// For one of the paper's cases, in a domain that Reference::domain names; else nothing.
std::optional<Reference> reference_in(const std::string& domain, const Case& benchmark);

/// What a case that is not custom is judged by, unless the user says otherwise.
Reference usual_reference(const Case& benchmark);

/// Of the paper's immersed boundary runs; those whose names end in h have half of it.
inline constexpr double usual_cfl = 0.3;

/// A row of the paper's immersed boundary tables.
struct PublishedRun {
    std::string name;
    /// Its short one.
    std::string case_name;
    double resolution = 0;
    double cfl = 0;
    double galileo = 0;
    metrics::Quantities values;
    metrics::Quantities printed_errors;
    /// Ours, where a printed error does not follow from the values.
    metrics::Quantities corrected_errors;
};

const std::vector<PublishedRun>& published_runs();

/// The quantities of a regime that have the paper's error, in the order of the paper's tables.
std::vector<std::string> judged_quantities(metrics::Regime regime);

/// An object of numbers; null stands for NaN.
metrics::Quantities quantities_from(const Json& object);

}  // namespace spherebench::reference
