#include "spherebench/harness/judge/measure_settling.hpp"

#include <algorithm>

#include "spherebench/harness/judge/inspect.hpp"
#include "spherebench/harness/judge/measure_fields.hpp"
#include "spherebench/metrics/oscillation.hpp"
#include "spherebench/metrics/paths/character.hpp"
#include "spherebench/metrics/paths/kinematics.hpp"
#include "spherebench/metrics/paths/steady.hpp"
#include "spherebench/metrics/paths/unsteady.hpp"
#include "spherebench/metrics/signals/correlation.hpp"
#include "spherebench/metrics/statistics.hpp"

namespace spherebench::harness {
namespace {

using metrics::History;
using metrics::Quantities;
using metrics::Regime;

Quantities steady_values(const History& history, metrics::Window window, double galileo) {
    const metrics::SteadyValues steady = metrics::measure_steady(history, window);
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

Quantities regular_values(const History& history, const metrics::Assessment& assessment, double galileo,
                          Measurement& result) {
    Quantities values;
    if (is_periodic(result.regime) && !result.mixed) {
        const metrics::Cycle cycle = measure_cycle(history, assessment.window, assessment.frequency);
        values = periodic_values(cycle, assessment.frequency, galileo);
        result.curves = cycle.curves;
    } else if (assessment.regime == Regime::helical) {
        values = steady_values(unwound(history, even_turning(history)), assessment.window, galileo);
    } else if (assessment.window.length() > 0) {
        const double length = assessment.window.length();
        const bool steady = is_steady(assessment.regime);
        values = steady_values(
            history, history.tail(steady ? length : std::min(length / 4, metrics::threshold::steady_time)),
            galileo);
        const double frequency = assessment.frequency;
        if (assessment.regime == Regime::transient && frequency * history.span().length() >= 2) {
            values.merge(periodic_values(measure_cycle(history, history.tail(1 / frequency), frequency),
                                         frequency, galileo));
        }
    }
    if (is_steady(assessment.regime) || is_periodic(assessment.regime))
        values.merge(regular_character(history, assessment));
    std::erase_if(values, [&](const auto& entry) {
        return history.spin.empty() && metrics::quantity_named(entry.first).needs == metrics::Data::spin;
    });
    return values;
}

void measure_each(const std::vector<History>& histories, double galileo, Measurement& result) {
    for (std::size_t i = 0; i < histories.size(); ++i)
        result.each.push_back({regular_values(histories[i], result.assessments[i], galileo, result)});
    result.average_realizations();
}

/// Adds the values that the result lacks.
void add_statistics(const std::vector<History>& records, Measurement& result) {
    const metrics::Statistics statistics = metrics::measure_statistics(records);
    const auto add = [&](const std::string& name, metrics::Estimate estimate) {
        result.values.try_emplace(name, estimate.value);
        result.uncertainty.try_emplace(name, estimate.uncertainty);
    };
    add("u_pV_mean", statistics.u_pV_mean);
    for (std::size_t i = 0; i < statistics.fluctuations.size(); ++i) {
        const std::string name(metrics::fluctuation_names.at(i));
        add(name + "_rms", statistics.fluctuations[i].rms);
        result.values.try_emplace(name + "_first_zero",
                                  first_zero(statistics.fluctuations[i].autocorrelation));
        result.values.try_emplace(name + "_period", main_period(statistics.fluctuations[i].autocorrelation));
    }
    if (result.curves.empty()) result.curves = statistics.curves;
}

/// A short record may keep one course throughout, so only what is quick to show is asked of it.
RealizationValues own_statistics(const History& record) {
    Measurement own;
    add_statistics({record}, own);
    own.values.merge(metrics::irregular_character({record}));
    const double length = record.span().length();
    const bool is_short = length < metrics::threshold::chaos_time - 1;
    if (is_short) {
        for (const char* slow : {"mean_drift", "mean_spin", "isotropy", "broadness", "fall_coupling"})
            own.values.erase(slow);
    }
    if (length < 100) own.values = {{"u_pV_mean", own.values.at("u_pV_mean")}};
    return {own.values, is_short};
}

void measure_pooled(const std::vector<History>& histories, double galileo, Measurement& result) {
    std::vector<History> records;
    std::vector<History> spinning;
    for (std::size_t i = 0; i < histories.size(); ++i) {
        const History& record = records.emplace_back(slice(histories[i], result.assessments[i].window));
        if (!record.spin.empty()) spinning.push_back(record);
    }
    add_statistics(records, result);
    if (!spinning.empty() && spinning.size() < records.size()) add_statistics(spinning, result);
    result.values["Re"] = metrics::reynolds_number(result.values.at("u_pV_mean"), 0, galileo);
    if (result.regime != Regime::chaotic) return;
    result.values.merge(metrics::irregular_character(records));
    result.findings["realizations"] = find_repeated_stretch(records);
    for (std::size_t i = 0; i < records.size() && records.size() > 1; ++i)
        result.each.push_back(own_statistics(records[i]));
}

}  // namespace

void measure_settling(const Evidence& evidence, double galileo, Measurement& measurement) {
    const auto is_irregular = [](const metrics::Assessment& one) {
        return one.trend == metrics::Trend::irregular || one.regime == Regime::chaotic ||
               one.regime == Regime::quasi_periodic || one.regime == Regime::noise;
    };
    const bool pooled =
        std::all_of(measurement.assessments.begin(), measurement.assessments.end(), is_irregular);
    (pooled ? measure_pooled : measure_each)(evidence.histories, galileo, measurement);
    measure_fields(evidence, measurement);
}

}  // namespace spherebench::harness
