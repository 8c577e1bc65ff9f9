#include <algorithm>

#include "spherebench/results/study.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench {

std::string_view name_of(Verdict verdict) {
    return std::array{"measured", "pass", "inconclusive", "fail", "error"}.at(
        static_cast<std::size_t>(verdict));
}

std::string_view name_of(Status status) {
    return std::array{"pass", "fail", "skipped"}.at(static_cast<std::size_t>(status));
}

int exit_status(Verdict verdict) {
    return std::array{0, 0, 4, 1, 3}.at(static_cast<std::size_t>(verdict));
}

std::string Reference::plain_name() const {
    if (source != Source::stored && source != Source::own) return name;
    constexpr std::string_view ours = "our ";
    std::string text =
        name.starts_with(ours) ? "the stored solution of case " + name.substr(ours.size()) : name;
    constexpr std::string_view unbounded = "a fluid without bounds";
    if (const std::size_t at = text.find(unbounded); at != std::string::npos)
        text.replace(at, unbounded.size(), "an unbounded fluid");
    return text;
}

double Reference::scale_of_curve(metrics::Quantity curve) const {
    for (const auto& [quantity, value] : values) {
        const bool is_speed =
            quantity->name == "u_pV" || quantity->name == "u_pV_mean" || quantity->name == "u_pV_peak";
        if (is_speed && value != 0 && curve->needs != metrics::Data::pressure) return std::abs(value);
    }
    return 1;
}

bool RunResult::has_settled() const {
    const metrics::Regime found = metrics::regime_named(regime).value_or(metrics::Regime::transient);
    return verdict != Verdict::error && found != metrics::Regime::transient &&
           found != metrics::Regime::noise;
}

double RunResult::settled_value(metrics::Quantity quantity) const {
    // A settled run is inconclusive when its fields do not suffice.
    const bool doubtful = own_verdict == Verdict::inconclusive && quantity->needs_a_field();
    return has_settled() && !doubtful ? measured.get(measured.stand_in(quantity).value_or(quantity)) : NAN;
}

bool RunResult::fails_only_accuracy() const {
    return !own_failures.empty() && std::ranges::none_of(checks, &Check::is_gross) &&
           std::ranges::all_of(own_failures, [](metrics::Quantity one) {
               return !one->name.empty() && one->group == metrics::Group::accuracy;
           });
}

Coverage coverage_of(std::span<const RunResult> runs) {
    Coverage coverage;
    for (const RunResult& run : runs) {
        for (const Check& check : run.checks)
            add_once(check.status == Status::skipped ? coverage.skipped : coverage.made, check.name);
        for (const std::string& data : run.missing) add_once(coverage.missing, data);
    }
    return coverage;
}

bool Report::judges_series() const {
    return std::ranges::any_of(runs, [](const RunResult& run) { return run.converge > 0; });
}

double Study::comparable_value(const RunResult& run, metrics::Quantity quantity) const {
    const double ratio = reference.values.get(quantity) / run.reference.values.get(quantity);
    const bool is_own = run.reference.source == Reference::Source::own && std::isnormal(ratio);
    return run.settled_value(quantity) * (is_own ? ratio : 1);
}

bool Study::is_sweep() const {
    return std::ranges::any_of(series, [&](const Series& one) {
        const auto solver_of = [](const Series& other) { return other.runs.front()->solver; };
        return one.runs.size() > 1 || std::ranges::count(series, solver_of(one), solver_of) > 1;
    });
}

const PublishedRun* Study::papers_row(const Run& run) const {
    const double cfl = run.papers_cfl == usual_cfl / 2 ? run.papers_cfl : usual_cfl;
    for (const PublishedRun& row : published) {
        if (row.resolution == run.resolution && row.cfl == cfl) return &row;
    }
    return nullptr;
}

}  // namespace spherebench
