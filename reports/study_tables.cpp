#include "spherebench/reports/study_tables.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spherebench/reports/citation.hpp"
#include "spherebench/reports/study_entries.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reports {
namespace {

using metrics::Quantity;
using metrics::Sequence;
using Row = std::vector<std::string>;

constexpr const char* sign_of_errors = "An error is positive where the magnitude is too large.";

const RunResult& first_run(const Study& study) {
    return *study.series.front().runs.front();
}

/// The case with its parameters, as a reader of the user's paper needs it.
std::string describe_case(const Study& study) {
    const SetUp& set_up = first_run(study).set_up;
    Row parameters;
    for (const SetUp::Parameter& one : set_up.parameters()) {
        if (one.value > 0) parameters.push_back(fmt::format("{} = {:.5g}", one.symbol, one.value));
    }
    const bool is_papers = study.case_name.size() <= 2;
    return fmt::format("{}{}",
                       is_papers          ? "case " + study.case_name
                       : set_up.is_held() ? "a fixed sphere"
                                          : "a free sphere",
                       parameters.empty() ? "" : " (" + join(parameters) + ")");
}

/// `check` calls a code "results" unless it is given a name.
std::string print_name(const Entry& entry) {
    if (entry.kind == "paper") return "published";
    return entry.kind == "reference" ? entry.name : entry.solver == "results" ? "present" : entry.solver;
}

std::string screen_name(const Entry& entry, const Study& study) {
    return entry.kind == "run" && study.series.size() > 1 ? fmt::format("{} ({})", entry.name, entry.solver)
                                                          : entry.name;
}

CaptionedTable table_of_runs(const Study& study, const std::string& caption) {
    CaptionedTable result{caption, {{"run", "resolution"}}};
    result.table.symbols["resolution"] = first_run(study).spectral ? "N" : R"(d/\Delta x)";
    return result;
}

/// What symmetry makes zero, or what no run has, would only widen a table.
bool is_shown(Quantity quantity, const Study& study) {
    return std::ranges::any_of(study.series, [&](const Series& series) {
        return std::ranges::any_of(series.runs, [&](const RunResult* run) {
            const double value = run->settled_value(quantity);
            const auto regime = metrics::regime_named(run->regime).value_or(metrics::Regime::transient);
            return !std::isnan(value) && (!quantity->vanishes_in(regime) || std::abs(value) >= 5e-5 ||
                                          std::abs(study.reference.values.get(quantity)) >= 5e-5);
        });
    });
}

std::string explain_scales(const Study& study) {
    if (first_run(study).set_up.is_held())
        return "The errors of the force coefficients are relative to the reference's drag coefficient, and "
               "the others to their own reference values.";
    return "The errors of velocities are relative to the reference's settling velocity, and the others to "
           "their own reference values.";
}

CaptionedTable values_table(const Study& study) {
    const bool is_judged = !study.reference.name.empty();
    CaptionedTable result = table_of_runs(
        study, fmt::format("Case {}: values{}.", study.case_name,
                           is_judged ? ", and errors against " + study.reference.plain_name() : ""));
    if (is_judged) result.caption += std::string(" ") + sign_of_errors;
    result.print_caption = fmt::format("Results for {}.", describe_case(study));
    if (is_judged)
        result.print_caption +=
            fmt::format(" {} {} {}", cite(study.reference), explain_scales(study), sign_of_errors);
    Table& table = result.table;
    const char* const inertia = first_run(study).set_up.inertia().symbol;
    table.symbols[table.headings.emplace_back(inertia)] = inertia;
    std::vector<Quantity> quantities = study.quantities;
    std::erase_if(quantities, [&](Quantity one) { return !is_shown(one, study); });
    for (const Quantity quantity : quantities)
        table.symbols[table.headings.emplace_back(quantity->name)] = quantity->symbol;
    table.headings.emplace_back("verdict");
    for (const Entry& entry : entries_of(study)) {
        Row values{screen_name(entry, study), general(entry.resolution),
                   entry.galileo > 0 ? fixed(entry.galileo, 2) : ""};
        Row errors{"  error", "", ""};
        for (const Quantity quantity : quantities) {
            values.push_back(fixed(entry.values.get(quantity), 4));
            errors.push_back(signed_percent(entry.errors.get(quantity)));
        }
        values.push_back(entry.verdict);
        table.rows.push_back(values);
        result.print_names.push_back(print_name(entry));
        if (std::ranges::count(errors, "-") < std::ssize(quantities)) {
            table.rows.push_back(errors);
            result.print_names.push_back(errors.front());
        }
        if (entry.kind == "paper")
            add_once(result.notes,
                     "The published rows are the immersed boundary runs of Uhlmann and Dušek (2014).");
        if (!entry.note.empty()) add_once(result.notes, entry.note);
    }
    return result;
}

std::string latex_name_of_curve(Quantity curve) {
    static const std::map<std::string_view, const char*> names{{"fall", "u_{pV}(t)"},
                                                               {"axis", R"(\mbox{axis})"},
                                                               {"cross_perp", R"(\mbox{in plane})"},
                                                               {"cross_Hz_perp", R"(\mbox{across})"},
                                                               {"cp", "c_p"},
                                                               {"cp_amplitude", "c'_p"},
                                                               {"drift_x", "u_{px}(t)"},
                                                               {"drift_y", "u_{py}(t)"},
                                                               {"spin_x", R"(\omega_{px}(t))"},
                                                               {"spin_y", R"(\omega_{py}(t))"},
                                                               {"spin_z", R"(\omega_{pz}(t))"}};
    return names.contains(curve->curve) ? names.at(curve->curve) : fmt::format("\\mbox{{{}}}", curve->curve);
}

/// No rows if no run has a curve with an error.
CaptionedTable curves_table(const Study& study) {
    const std::vector<Quantity> curves = curves_of(study);
    const char* const scale =
        first_run(study).set_up.is_held() ? "the speed of the stream" : "the settling velocity";
    const bool has_wake = std::ranges::any_of(curves, [](Quantity one) { return one->needs_a_field(); });
    const std::string meaning =
        has_wake
            ? fmt::format("Velocities are relative to {}, and pressure coefficients to their largest value.",
                          scale)
            : "Each is relative to the size of its curve.";
    CaptionedTable result =
        table_of_runs(study, fmt::format("Case {}: the largest differences from the reference's curves. {}",
                                         study.case_name, meaning));
    result.print_caption =
        fmt::format("Largest differences from the reference's curves for {}. {}{} {}", describe_case(study),
                    has_wake ? "The wake's velocity is compared along its axis, and on profiles in the plane "
                               "of symmetry and across it. "
                             : "",
                    meaning, cite_curves(study.reference));
    for (const Quantity curve : curves)
        result.table.symbols[result.table.headings.emplace_back(curve->name)] = latex_name_of_curve(curve);
    for (const Entry& entry : entries_of(study)) {
        if (entry.kind != "run" || curves.empty()) continue;
        Row& row = result.table.rows.emplace_back(Row{screen_name(entry, study), general(entry.resolution)});
        for (const Quantity curve : curves) row.push_back(signed_percent(entry.errors.get(curve)));
        result.print_names.push_back(print_name(entry));
    }
    return result;
}

CaptionedTable convergence_table(const Study& study, const Series& series) {
    Row used;
    for (const RunResult* run : series.grids) used.push_back(general(run->resolution));
    used.erase(used.begin(), used.end() - static_cast<long>(std::min(used.size(), metrics::most_grids)));
    CaptionedTable result{fmt::format("Case {}, {}: convergence over the resolutions {}.", study.case_name,
                                      series.label, join(used)),
                          {{"quantity", "sequence", "order", "extrapolated", "its error",
                            "range of that error", "GCI", "caution"}}};
    result.print_caption = fmt::format(
        "Grid convergence{} for {}, at the resolutions {}. The order and the extrapolated value are fitted "
        "as by Eça and "
        "Hoekstra, J. Comput. Phys. 262 (2014). GCI is the grid convergence index of the finest grid, after "
        "Celik et al., J. "
        "Fluids Eng. 130 (2008). {}",
        series.label == "results" ? "" : " of " + series.label, describe_case(study), join(used),
        cite(study.reference));
    for (const Quantity quantity : study.quantities) {
        const metrics::Convergence trend = series.trends.at(quantity);
        if (trend.sequence == Sequence::too_short || !is_shown(quantity, study)) continue;
        const double one = study.signed_error(quantity, trend.likely.low),
                     other = study.signed_error(quantity, trend.likely.high);
        const double uncertainty =
            study.error(quantity, study.reference.values.get(quantity) +
                                      std::fmax(study.reference.uncertainty.get(quantity), 0));
        result.table.symbols[quantity.name()] = quantity->symbol;
        result.table.rows.push_back(
            {quantity.name(), std::string(name_of(trend.sequence)), fixed(trend.order, 2),
             fixed(trend.extrapolated, 4), signed_percent(study.signed_error(quantity, trend.extrapolated)),
             percent_range(std::min(one, other) - uncertainty, std::max(one, other) + uncertainty),
             percent(trend.index), series.cautions.at(quantity)});
    }
    for (const RunResult* run : series.runs) {
        if (run->has_settled() && run->resolution > 0 && std::ranges::count(series.grids, run) == 0)
            result.notes.push_back(
                fmt::format("The resolution {:g} stands twice; the last one given counts.", run->resolution));
    }
    return result;
}

/// The runs of several studies, which differ in G or Re and rise with it.
CaptionedTable sweep_table(const std::vector<const Study*>& sweep) {
    const Study& first = *sweep.front();
    const bool is_judged =
        std::ranges::any_of(sweep, [](const Study* study) { return !study->reference.name.empty(); });
    const char* const symbol = first_run(first).set_up.inertia().symbol;
    CaptionedTable result =
        table_of_runs(first, fmt::format("Case {} against {}{}.", first.case_name, symbol,
                                         is_judged ? ": each value, its reference and its error" : ""));
    result.print_caption = fmt::format("Results for a {} sphere against {}.",
                                       first_run(first).set_up.is_held() ? "fixed" : "free", symbol);
    if (is_judged) {
        result.print_caption += fmt::format(" {} The others are found likewise. {} {}", cite(first.reference),
                                            explain_scales(first), sign_of_errors);
    }
    Table& table = result.table;
    table.symbols[table.headings.emplace_back(symbol)] = symbol;
    std::vector<Quantity> quantities;
    for (const Study* study : sweep) {
        for (const Quantity one : study->quantities) {
            if (!is_shown(one, *study) || std::ranges::count(quantities, one) > 0) continue;
            quantities.push_back(one);
            table.symbols[table.headings.emplace_back(one.name())] = one->symbol;
            if (is_judged) table.headings.insert(table.headings.end(), {"reference", "error"});
        }
    }
    table.headings.emplace_back("verdict");
    for (const Study* study : sweep) {
        for (const Entry& entry : entries_of(*study)) {
            if (entry.kind != "run") continue;
            Row& row =
                table.rows.emplace_back(Row{entry.name, general(entry.resolution), general(entry.galileo)});
            for (const Quantity one : quantities) {
                row.push_back(fixed(entry.values.get(one), 4));
                if (is_judged)
                    row.insert(row.end(), {fixed(study->reference.values.get(one), 4),
                                           signed_percent(entry.errors.get(one))});
            }
            row.push_back(entry.verdict);
            result.print_names.push_back(print_name(entry));
        }
    }
    return result;
}

}  // namespace

std::string percent_range(double low, double high) {
    return std::isnan(low + high) ? "-" : signed_percent(low) + " to " + signed_percent(high);
}

std::vector<CaptionedTable> study_tables(const Study& study) {
    std::vector<CaptionedTable> tables{values_table(study)};
    if (CaptionedTable curves = curves_table(study); !curves.table.rows.empty())
        tables.push_back(std::move(curves));
    for (const Series& series : study.series) {
        CaptionedTable convergence = convergence_table(study, series);
        const bool shown = !convergence.table.rows.empty();
        if (shown) tables.push_back(std::move(convergence));
        if (series.target.text.empty()) continue;
        (shown ? tables.back() : tables.front())
            .notes.push_back((study.series.size() > 1 ? series.label + ": " : "") + series.target.text);
    }
    return tables;
}

std::vector<CaptionedTable> sweep_tables(const std::vector<Study>& studies) {
    const auto inertia_of = [](const Study* study) { return first_run(*study).set_up.inertia().value; };
    std::map<std::string, std::vector<const Study*>> sweeps;
    for (const Study& study : studies) {
        if (inertia_of(&study) > 0) sweeps[study.case_name].push_back(&study);
    }
    std::vector<CaptionedTable> tables;
    for (auto& [case_name, sweep] : sweeps) {
        std::ranges::stable_sort(sweep, {}, inertia_of);
        if (inertia_of(sweep.front()) != inertia_of(sweep.back())) tables.push_back(sweep_table(sweep));
    }
    return tables;
}

}  // namespace spherebench::reports
