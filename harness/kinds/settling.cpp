// A free sphere that is judged by the regime into which it settles: the paper's cases.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "spherebench/harness/judge/measure_fields.hpp"
#include "spherebench/harness/judge/unit_text.hpp"
#include "spherebench/harness/kinds/kinds.hpp"
#include "spherebench/metrics/oscillation.hpp"
#include "spherebench/metrics/paths/character.hpp"
#include "spherebench/metrics/paths/integrity.hpp"
#include "spherebench/metrics/paths/kinematics.hpp"
#include "spherebench/metrics/paths/steady.hpp"
#include "spherebench/metrics/paths/unsteady.hpp"
#include "spherebench/metrics/signals/correlation.hpp"
#include "spherebench/metrics/statistics.hpp"

namespace spherebench::harness {
namespace {

using metrics::Data;
using metrics::History;
using metrics::Quantities;
using metrics::Regime;

Quantities steady_values(const metrics::SteadyValues& steady, double galileo) {
    return {{"u_pV", steady.u_pV},
            {"u_pH", steady.u_pH},
            {"omega_pH", steady.omega_pH},
            {"Re", metrics::reynolds_number(steady.u_pV, steady.u_pH, galileo)},
            {"alpha", metrics::path_angle(steady.u_pV, steady.u_pH)}};
}

Quantities periodic_values(const metrics::Cycle& cycle, double frequency, double galileo) {
    return {{"u_pV_mean", cycle.u_pV.mean},
            {"u_pV_amplitude", cycle.u_pV.amplitude},
            {"u_pH_mean", cycle.u_pH.mean},
            {"u_pH_amplitude", cycle.u_pH.amplitude},
            {"omega_pH_mean", cycle.omega_pH.mean},
            {"omega_pH_amplitude", cycle.omega_pH.amplitude},
            {"f", frequency},
            {"Re", metrics::reynolds_number(cycle.u_pV.mean, cycle.u_pH.mean, galileo)}};
}

/// In a transient the values are those of its last stretch or period, and only for show.
void measure_regular(const History& history, bool is_cyclic, double galileo, Measured& result) {
    const metrics::Assessment& assessment = result.assessment;
    const double length = assessment.window.length();
    const double frequency = assessment.frequency;
    Quantities& values = result.values;
    if (is_cyclic) {
        const metrics::Cycle cycle = measure_cycle(history, assessment.window, frequency);
        values = periodic_values(cycle, frequency, galileo);
        result.curves = cycle.curves;
    } else if (assessment.regime == Regime::helical) {
        values = steady_values(measure_steady(unwound(history, even_turning(history)), assessment.window),
                               galileo);
    } else if (is_steady(assessment.regime) && assessment.outlook) {
        values = steady_values(assessment.outlook->end, galileo);
    } else if (length > 0) {
        const double shown = std::min(length / 4, metrics::threshold::steady_time);
        values = steady_values(
            measure_steady(history, history.tail(is_steady(assessment.regime) ? length : shown)), galileo);
        if (assessment.regime == Regime::transient && frequency * history.span().length() >= 2)
            values.merge(periodic_values(measure_cycle(history, history.tail(1 / frequency), frequency),
                                         frequency, galileo));
    }
    if (is_steady(assessment.regime) || is_periodic(assessment.regime))
        values.merge(regular_character(history, assessment));
}

/// Adds the values that the result lacks.
void add_statistics(const std::vector<History>& records, Measurement& result) {
    using Q = metrics::Quantity;
    // In the order of the fluctuations.
    constexpr std::array<std::array<Q, 3>, 4> names{
        {{"u_pV_rms", "u_pV_first_zero", "u_pV_period"},
         {"u_pr_rms", "u_pr_first_zero", "u_pr_period"},
         {"omega_pV_rms", "omega_pV_first_zero", "omega_pV_period"},
         {"omega_px_rms", "omega_px_first_zero", "omega_px_period"}}};
    const metrics::Statistics statistics = metrics::measure_statistics(records);
    const auto add = [&](Q quantity, metrics::Estimate estimate) {
        result.values.try_emplace(quantity, estimate.value);
        result.uncertainty.try_emplace(quantity, estimate.uncertainty);
    };
    add("u_pV_mean", statistics.u_pV_mean);
    for (std::size_t i = 0; i < statistics.fluctuations.size(); ++i) {
        add(names.at(i)[0], statistics.fluctuations[i].rms);
        result.values.try_emplace(names.at(i)[1], first_zero(statistics.fluctuations[i].autocorrelation));
        result.values.try_emplace(names.at(i)[2], main_period(statistics.fluctuations[i].autocorrelation));
    }
    if (result.curves.empty()) result.curves = statistics.curves;
}

/// In a short record the sphere may drift one way throughout. So only the quantities that converge quickly
/// are measured.
void measure_part_of_chaos(const History& record, Measured& result) {
    constexpr double shortest_statistic =
        100;  // About twice the time for which the drift keeps its direction.
    Measurement own;
    add_statistics({record}, own);
    own.values.merge(metrics::irregular_character({record}));
    result.is_short = record.span().length() < metrics::threshold::chaos_time - 1;
    constexpr std::array<metrics::Quantity, 5> slow{"mean_drift", "mean_spin", "isotropy", "broadness",
                                                    "fall_coupling"};
    if (result.is_short)
        std::erase_if(own.values,
                      [&](const auto& entry) { return std::ranges::count(slow, entry.first) > 0; });
    if (record.span().length() < shortest_statistic) own.values = {{"u_pV_mean", own.values.at("u_pV_mean")}};
    result.values = own.values;
}

std::string find_repeated_stretch(const std::vector<History>& records, const Evidence& evidence) {
    // Among very many realizations, a solver that ignores its seed shows between neighbours.
    constexpr std::size_t neighbours = 16;
    for (std::size_t i = 0; i < records.size(); ++i) {
        for (std::size_t j = i - std::min(i, neighbours); j < std::min(i + neighbours, records.size()); ++j) {
            const std::optional<metrics::Repeat> repeat = find_repeat(records[i], records[j]);
            if (!repeat) continue;
            return fmt::format("{}The 100 time units from {} repeat those from {}{}.",
                               realization_label(i, records.size()),
                               time_text(std::round(repeat->in_record), evidence.units_of(i), 4),
                               time_text(std::round(repeat->in_other), evidence.units_of(j), 4),
                               i == j ? "" : fmt::format(" of realization {}", j + 1));
        }
    }
    return "";
}

bool is_irregular(const Measurement& measurement) {
    return std::ranges::all_of(measurement.each, [](const Measured& one) {
        const Regime regime = one.assessment.regime;
        return one.assessment.trend == metrics::Trend::irregular || regime == Regime::chaotic ||
               regime == Regime::quasi_periodic || regime == Regime::noise;
    });
}

/// For a run in the wrong regime: how near the onset between the two its G is. Empty if there is none
/// between.
std::string explain_onset(const Onsets& onsets, const RunResult& run) {
    const Regime expected = run.reference.regime;
    const bool past_oblique = run.regime != name_of(Regime::steady_vertical);
    const bool past_oscillation =
        past_oblique && run.regime != name_of(Regime::steady_oblique) && run.has_settled();
    const bool oblique =
        expected == Regime::steady_vertical || (expected == Regime::steady_oblique && !past_oblique);
    if (!oblique && expected != Regime::steady_oblique &&
        (expected != Regime::oscillating_oblique || past_oscillation))
        return "";
    const double galileo = run.reference.set_up.inertia().value;
    const double onset = oblique ? onsets.oblique : onsets.oscillation;
    const double distance = 100 * std::abs(galileo / onset - 1);
    return fmt::format(
        "G = {:g} lies {}% {} the onset of {}, which is at G = {:.1f} in {}. So a viscosity that is too {} "
        "by that much changes the regime. Check your viscosity, and try a finer grid to reduce the numerical "
        "one.",
        galileo, distance < 0.1 ? "less than 0.1" : fmt::format("{:.1f}", distance),
        galileo > onset ? "above" : "below", oblique ? "the oblique path" : "oscillation", onset,
        onsets.domain, galileo > onset ? "high" : "low");
}

class Settling : public Kind {
public:
    Settling() {
        name = "settling";
        takes.insert({Data::field, Data::pressure});
        plots = {{Plot::Type::history, "u_pV", "vertical velocity", "u_{pV}", &History::velocity, true},
                 {Plot::Type::history, "u_pH", "horizontal velocity", "u_{pH}", &History::velocity},
                 {Plot::Type::history, "omega_pH", "horizontal spin", "ω_{pH}", &History::spin},
                 {Plot::Type::path}};
    }

    std::vector<metrics::Assessment> assess(const std::vector<History>& histories,
                                            double settled) const override {
        return metrics::assess(histories, settled);
    }

    void measure(const Evidence& evidence, std::size_t index, Measurement& all) const override {
        const History& history = evidence.histories[index];
        Measured& one = all.each[index];
        if (!is_irregular(all)) {
            measure_regular(history, is_periodic(all.regime) && !all.mixed, evidence.set_up.inertia().value,
                            one);
        } else if (all.regime == Regime::chaotic && all.each.size() > 1) {
            measure_part_of_chaos(slice(history, one.assessment.window), one);
        }
        measure_fields(evidence.fields_of(index), history, std::nullopt, one);
    }

    /// The statistics of irregular motion are those of all records together.
    void pool(const Evidence& evidence, Measurement& all) const override {
        if (!is_irregular(all)) return;
        std::vector<History> records;
        std::vector<History> spinning;
        for (std::size_t i = 0; i < all.each.size(); ++i) {
            const History& record =
                records.emplace_back(slice(evidence.histories[i], all.each[i].assessment.window));
            if (!record.spin.empty()) spinning.push_back(record);
        }
        std::erase_if(all.values, [](const auto& entry) { return !entry.first->needs_a_field(); });
        const std::vector<metrics::Curve> of_fields = std::exchange(all.curves, {});
        add_statistics(records, all);
        if (!spinning.empty() && spinning.size() < records.size()) add_statistics(spinning, all);
        all.curves.insert(all.curves.end(), of_fields.begin(), of_fields.end());
        all.values["Re"] =
            metrics::reynolds_number(all.values.at("u_pV_mean"), 0, evidence.set_up.inertia().value);
        if (all.regime != Regime::chaotic) return;
        all.values.merge(metrics::irregular_character(records));
        all.findings["realizations"] = find_repeated_stretch(records, evidence);
    }

    std::string remark(const Criteria& criteria, const RunResult& run) const override {
        if (criteria.benchmark.symmetry == protocol::Symmetry::plane &&
            run.regime == name_of(Regime::chaotic))
            return "The zigzag of this case lies in a vertical mirror plane, and is unstable to any motion "
                   "out of that plane. So a right code in three dimensions ends in chaos, unless it imposes "
                   "the mirror symmetry. If yours cannot, run case D.";
        if (run.regime == name_of(Regime::noise))
            return "The horizontal velocity loses its correlation within 3 time units, which is noise and "
                   "not chaos. Look for noise in the force on the sphere.";
        const bool is_wrong = std::ranges::any_of(run.checks, [](const Check& check) {
            return check.quantity == "regime" && check.status == Status::fail;
        });
        return is_wrong && criteria.onsets ? explain_onset(*criteria.onsets, run) : "";
    }
};

}  // namespace

const Kind& settling_kind() {
    static const Settling kind;
    return kind;
}

}  // namespace spherebench::harness
