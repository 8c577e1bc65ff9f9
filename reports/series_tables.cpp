#include "spherebench/reports/series_tables.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spherebench/reports/run_tables.hpp"

namespace spherebench::reports {

std::vector<JudgedSeries> judged_series(const Report& report) {
    std::vector<JudgedSeries> all;
    for (const Study& study : report.studies) {
        for (const Series& series : study.series) {
            if (series.judged) all.push_back({study, series, *series.judged});
        }
    }
    return all;
}

std::string series_name(const Study& study, const Series& series) {
    const SetUp::Parameter inertia = series.runs.front()->set_up.inertia();
    const bool is_users = study.reference.source == Reference::Source::own && inertia.value > 0;
    return fmt::format("{}{}{}", study.case_name,
                       is_users ? fmt::format(" at {} = {:.6g}", inertia.symbol, inertia.value) : "",
                       series.label == "results" ? "" : ", " + series.label);
}

CaptionedTable series_table(const JudgedSeries& one) {
    const auto& [study, series, judged] = one;
    std::vector<RunResult> finest;
    if (!series.grids.empty()) finest.push_back({{}, {}, *series.grids.back()});
    CaptionedTable result{
        fmt::format("Series of case {}: {}. It must converge to {} within {}.", series_name(study, series),
                    headline(judged.verdict, finest),
                    study.reference.name.empty() ? "a reference" : study.reference.plain_name(),
                    percent(judged.limit)),
        {{"error at resolution"}},
        judged.messages};
    if (judged.verdict == Verdict::fail && !series.grids.empty()) {
        // A run that is not left to its series shows its own diagnosis.
        const RunResult& run = *series.grids.back();
        if (!run.diagnosis.sentence.empty() && is_left_to_series(run))
            result.notes.push_back(
                fmt::format("Diagnosis of the finest run, {}: {}", run.name, run.diagnosis.sentence));
    }
    Table& table = result.table;
    for (const RunResult* run : series.grids) table.headings.push_back(fmt::format("{:g}", run->resolution));
    table.headings.insert(table.headings.end(), {"extrapolated", "its range", "limit", "order", "status"});
    for (const SeriesCheck& check : judged.checks) {
        const metrics::Convergence& trend = check.trend;
        // A quantity that should be zero by symmetry gets a row only if it does not pass.
        const auto regime =
            metrics::regime_named(series.grids.back()->regime).value_or(metrics::Regime::transient);
        if (check.verdict != Verdict::fail && check.quantity->has_papers_error() &&
            check.quantity->vanishes_in(regime) &&
            (check.verdict == Verdict::pass || std::isnan(trend.limit)))
            continue;
        std::vector<std::string>& row = table.rows.emplace_back(1, check.quantity.name());
        for (const RunResult* run : series.grids) {
            const auto error =
                std::ranges::find(check.errors, run->resolution, &metrics::GridValue::resolution);
            row.push_back(signed_percent(error != check.errors.end() ? error->value : NAN));
        }
        row.insert(row.end(),
                   {signed_percent(trend.limit),
                    percent_range(trend.likely.low - check.reference_uncertainty,
                                  trend.likely.high + check.reference_uncertainty),
                    "±" + percent(check.tolerance),
                    trend.sequence == metrics::Sequence::converging ? fixed(trend.order, 2)
                                                                    : std::string(name_of(trend.sequence)),
                    std::string(name_of(check.verdict))});
    }
    return result;
}

bool is_left_to_series(const RunResult& run) {
    return run.converge > 0 && run.has_settled() && run.is_complete &&
           std::ranges::none_of(run.checks, [](const Check& check) {
               return check.status == Status::fail && !check.is_left_to_series();
           });
}

}  // namespace spherebench::reports
