#include "spherebench/harness/judge/study.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spherebench/harness/judge/series_errors.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// KEY=VALUE for what the run was launched with. How existing results were read does not change them.
std::vector<std::string> settings_of(const RunResult& run) {
    std::vector<std::string> settings;
    if (std::isnan(run.seed)) return settings;
    for (const Json& option : run.options.members()) {
        const std::string value =
            option.type() == Json::Type::string ? option.string() : std::string(trim(option.dump()));
        if (option.key() != "cfl" || run.papers_cfl != usual_cfl)
            settings.push_back(option.key() + "=" + value);
    }
    settings.push_back(fmt::format("{}={:g}", run.set_up.inertia().symbol, run.set_up.inertia().value));
    std::sort(settings.begin(), settings.end());
    return settings;
}

bool belongs(const RunResult& run, const Study& study) {
    const RunResult& first = *study.series.front().runs.front();
    if (run.case_name != study.case_name || !is_same_torque(first.set_up.torque(), run.set_up.torque()))
        return false;
    if (!run.reference.name.empty() && !study.reference.name.empty() &&
        run.reference.name != study.reference.name)
        return false;
    // A stored reference has one set-up, whatever a run made of it.
    if (!run.reference.name.empty() && run.reference.name == study.reference.name &&
        run.reference.source != Reference::Source::run)
        return true;
    const auto differ = [](double a, double b) {
        return std::abs(a - b) > metrics::Quantity("G")->limit * b || std::isnan(a) != std::isnan(b);
    };
    return !differ(run.set_up.inertia().value, first.set_up.inertia().value) &&
           !differ(run.set_up.density_ratio(), first.set_up.density_ratio());
}

void add_run(const RunResult& run, Study& study) {
    if (!run.reference.name.empty()) study.reference = run.reference;
    for (Series& series : study.series) {
        const RunResult& first = *series.runs.front();
        if (first.solver != run.solver || first.label != run.label || settings_of(first) != settings_of(run))
            continue;
        series.runs.push_back(&run);
        return;
    }
    study.series.push_back({run.solver + (run.label.empty() ? "" : " " + run.label), {&run}});
}

void sort_and_label(Series& series, const Study& study) {
    std::stable_sort(series.runs.begin(), series.runs.end(), [](const RunResult* a, const RunResult* b) {
        return std::fmax(a->resolution, 0) < std::fmax(b->resolution, 0);
    });
    const RunResult& run = *series.runs.front();
    for (const std::string& setting : settings_of(run)) {
        const bool tells_apart =
            std::any_of(study.series.begin(), study.series.end(), [&](const Series& other) {
                return other.runs.front()->solver == run.solver &&
                       !contains(settings_of(*other.runs.front()), setting);
            });
        if (tells_apart) series.label += " " + setting;
    }
}

/// The reference's quantities or, without one, those of the runs.
std::vector<metrics::Quantity> choose_quantities(const Study& study, std::vector<metrics::Quantity> all) {
    metrics::Quantities values = study.reference.values;
    const bool suffices = values.stand_in("u_pV").has_value();
    for (const Series& series : study.series) {
        for (const RunResult* run : series.runs) {
            if (!suffices && run->has_settled()) values.insert(run->measured.begin(), run->measured.end());
        }
    }
    std::erase_if(all,
                  [&](metrics::Quantity one) { return !one->has_papers_error() || !values.contains(one); });
    return all;
}

void add_trend(metrics::Quantity quantity, const Study& study, Series& series) {
    // The least ratio of grids that Celik et al. (2008) advise.
    constexpr double least_ratio = 1.3;
    std::vector<metrics::GridValue> values;
    // The same share of the errors' scale as in a verdict on the series, so that both give one range.
    const double unit_error = study.error(quantity, study.reference.values.get(quantity) + 1);
    double noise = rounding / (unit_error > 0 ? unit_error : 1);
    bool residue = true;
    for (const RunResult* run : series.grids) {
        // The mean of another regime is shown, but is no point of the same sequence.
        if (!run->measured.contains(quantity)) continue;
        residue = residue && quantity->vanishes_in(
                                 metrics::regime_named(run->regime).value_or(metrics::Regime::transient));
        values.push_back({run->resolution, study.comparable_value(*run, quantity)});
        noise = std::fmax(noise, run->uncertainty.get(quantity));
    }
    const metrics::Convergence& trend = series.trends[quantity] =
        assess_convergence(values, {residue ? metrics::threshold::vertical : noise,
                                    study.reference.values.get(quantity), series.runs.front()->spectral});
    std::vector<std::string> cautions;
    if (trend.sequence == metrics::Sequence::two_grids) cautions.emplace_back("first order assumed");
    const auto error_of = [&](std::size_t from_end) {
        return study.error(quantity, values[values.size() - from_end].value);
    };
    if (values.size() > 1 && trend.sequence != metrics::Sequence::unchanged && error_of(1) > error_of(2))
        cautions.emplace_back("the error grows");
    if (trend.least_ratio < least_ratio)
        cautions.push_back(fmt::format("ratio {:.2f} is under {}", trend.least_ratio, least_ratio));
    if (series.runs.front()->spectral) cautions.emplace_back("spectral, not a power law");
    series.cautions[quantity] = std::isnan(trend.index) ? "" : join(cautions);
}

}  // namespace

std::vector<Study> study_runs(const std::vector<RunResult>& runs,
                              const std::vector<metrics::Quantity>& quantities,
                              const std::vector<PublishedRun>& published, std::optional<double> target) {
    std::vector<Study> studies;
    for (const RunResult& run : runs) {
        // Without a solver it only stands for a run that a baseline missed.
        if (run.solver.empty()) continue;
        const auto home =
            std::ranges::find_if(studies, [&](const Study& study) { return belongs(run, study); });
        add_run(run, home != studies.end() ? *home : studies.emplace_back(Study{run.case_name}));
    }
    for (Study& study : studies) {
        study.published = published;
        std::erase_if(study.published,
                      [&](const PublishedRun& row) { return row.case_name != study.case_name; });
        study.quantities = choose_quantities(study, quantities);
        for (Series& series : study.series) {
            sort_and_label(series, study);
            for (const RunResult* run : series.runs) {
                if (!run->has_settled() || !(run->resolution > 0)) continue;
                if (!series.grids.empty() && series.grids.back()->resolution == run->resolution)
                    series.grids.pop_back();
                series.grids.push_back(run);
            }
            for (const metrics::Quantity quantity : study.quantities) add_trend(quantity, study, series);
            if (target) series.target = meet_target(study, series, *target);
        }
    }
    return studies;
}

}  // namespace spherebench::harness
