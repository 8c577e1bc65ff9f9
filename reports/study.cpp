#include "spherebench/reports/study.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spherebench/support/text.hpp"

namespace spherebench::reports {
namespace {

/// KEY=VALUE for what the run was launched with. How existing results were read does not change them.
std::vector<std::string> settings_of(const RunResult& run) {
    std::vector<std::string> settings;
    if (std::isnan(run.seed)) return settings;
    for (const Json& option : run.options.members()) {
        const std::string value =
            option.type() == Json::Type::string ? option.string() : std::string(trim(option.dump()));
        if (option.key() != "cfl" || run.papers_cfl != reference::usual_cfl)
            settings.push_back(option.key() + "=" + value);
    }
    settings.push_back(fmt::format("{}={:g}", run.is_fixed ? "Re" : "G", run.galileo));
    std::sort(settings.begin(), settings.end());
    return settings;
}

bool belongs(const RunResult& run, const Study& study) {
    const RunResult& first = *study.series.front().runs.front();
    const auto same = [](double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); };
    return run.case_name == study.case_name &&
           (run.reference == study.reference || run.reference.empty() || study.reference.empty()) &&
           (reference::find_case(run.case_name) != nullptr ||
            (same(run.galileo, first.galileo) && same(run.density_ratio, first.density_ratio)));
}

void add_run(const RunResult& run, Study& study) {
    if (!run.reference.empty()) {
        study.reference = run.reference;
        study.by_the_paper = run.reference_source == reference::Source::paper;
        study.reference_values = run.reference_values;
    }
    for (Series& series : study.series) {
        const RunResult& first = *series.runs.front();
        if (first.solver != run.solver || settings_of(first) != settings_of(run)) continue;
        series.runs.push_back(&run);
        return;
    }
    study.series.push_back({run.solver, {&run}});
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
std::vector<std::string> choose_quantities(const Study& study) {
    metrics::Quantities values = study.reference_values;
    // A reference without a speed, as in case DS, would leave the table all but empty.
    const bool suffices = !metrics::stand_in("u_pV", values).empty();
    for (const Series& series : study.series) {
        for (const RunResult* run : series.runs) {
            if (!suffices && run->has_settled()) values.insert(run->measured.begin(), run->measured.end());
        }
    }
    std::vector<std::string> quantities;
    for (const metrics::Quantity& row : metrics::quantity_table()) {
        if (row.has_papers_error() && values.contains(std::string(row.name)))
            quantities.emplace_back(row.name);
    }
    return quantities;
}

}  // namespace

double Study::error(const std::string& quantity, double value) const {
    return reference_values.contains(quantity) ? metrics::benchmark_error(quantity, value, reference_values)
                                               : NAN;
}

bool Study::is_sweep() const {
    return std::any_of(series.begin(), series.end(), [](const Series& one) { return one.runs.size() > 1; });
}

std::vector<Study> group_studies(const std::vector<RunResult>& runs) {
    std::vector<Study> studies;
    for (const RunResult& run : runs) {
        // Without a solver it only stands for a run that a baseline missed.
        if (run.solver.empty()) continue;
        const auto home = std::find_if(studies.begin(), studies.end(),
                                       [&](const Study& study) { return belongs(run, study); });
        add_run(run, home != studies.end() ? *home : studies.emplace_back(Study{run.case_name}));
    }
    for (Study& study : studies) {
        for (Series& series : study.series) sort_and_label(series, study);
        study.quantities = choose_quantities(study);
    }
    return studies;
}

double settled_value(const RunResult& run, const std::string& quantity) {
    // A settled run is inconclusive when its fields do not suffice.
    const bool doubtful =
        run.verdict == Verdict::inconclusive && metrics::quantity_named(quantity).needs_a_field();
    const std::string name = metrics::stand_in(quantity, run.measured);
    return run.has_settled() && !doubtful && !name.empty() ? run.measured.at(name) : NAN;
}

const reference::PublishedRun* papers_row(const RunResult& run) {
    const double cfl = run.papers_cfl == reference::usual_cfl / 2 ? run.papers_cfl : reference::usual_cfl;
    for (const reference::PublishedRun& row : reference::published_runs()) {
        if (row.case_name == run.case_name && row.resolution == run.resolution && row.cfl == cfl) return &row;
    }
    return nullptr;
}

std::vector<const RunResult*> grids_of(const Series& series) {
    std::vector<const RunResult*> grids;
    for (const RunResult* run : series.runs) {
        if (!run->has_settled() || !(run->resolution > 0)) continue;
        if (!grids.empty() && grids.back()->resolution == run->resolution) grids.pop_back();
        grids.push_back(run);
    }
    return grids;
}

metrics::Convergence convergence_of(const Series& series, const std::string& quantity) {
    std::vector<metrics::GridValue> values;
    // Half of the last digit that the tables print.
    double noise = 5e-5;
    // On a vertical path these are what is left of the kick, which no grid decides.
    bool residue = quantity == "u_pH" || quantity == "omega_pH" || quantity == "C_L";
    for (const RunResult* run : grids_of(series)) {
        // The mean of another regime is shown, but is no point of the same sequence.
        if (!run->measured.contains(quantity)) continue;
        residue = residue && run->regime == name_of(run->is_fixed ? metrics::Regime::axisymmetric
                                                                  : metrics::Regime::steady_vertical);
        values.push_back({run->resolution, settled_value(*run, quantity)});
        if (run->uncertainty.contains(quantity)) noise = std::fmax(noise, run->uncertainty.at(quantity));
    }
    return assess_convergence(values, residue ? metrics::threshold::vertical : noise);
}

}  // namespace spherebench::reports
