#pragma once

#include "spherebench/metrics/curve.hpp"
#include "spherebench/metrics/quantity.hpp"
#include "spherebench/setup/set_up.hpp"

namespace spherebench {

/// What a run is judged by.
struct Reference {
    enum class Source { paper, stored, run, own };

    /// For people: "AL of the paper", say.
    std::string name;
    SetUp set_up;
    metrics::Regime regime = metrics::Regime::transient;
    metrics::Quantities values;
    std::vector<metrics::Curve> curves;
    Source source = Source::run;
    /// Of the values, and of the curves' largest differences, where it is known.
    metrics::Quantities uncertainty;
    /// Measured values that are drawn beside it.
    metrics::Quantities experiment;

    /// The name as sentences print it. `name` itself stays as report.json and baselines have stored it.
    std::string plain_name() const;
    /// The size of which a curve's error is a share, as the paper's errors are: the sphere's speed for a
    /// velocity, and 1 for a pressure coefficient and around a fixed sphere.
    double scale_of_curve(metrics::Quantity curve) const;
};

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

/// What the bundled immersed boundary solver gave in the set-up of one of the paper's rows.
struct OwnRow {
    PublishedRun paper;
    metrics::Quantities values;
    /// Half of the 95% interval of a statistic.
    metrics::Quantities uncertainty;
    std::string regime;
    std::string verdict;
    double judged_from = 0;
    double duration = 0;
    /// Longer than `duration` if the run was cut short.
    double planned_duration = 0;
    double processor_seconds = 0;
    std::string command;
    std::string commit;
};

}  // namespace spherebench
