#include <fmt/core.h>

#include <numbers>

#include "spherebench/harness/campaign/manifest.hpp"
#include "spherebench/harness/campaign/suite.hpp"
#include "spherebench/harness/cli/commands.hpp"
#include "spherebench/harness/import/common/frame.hpp"
#include "spherebench/harness/import/history/history_formats.hpp"
#include "spherebench/reference/tolerance.hpp"
#include "spherebench/reference/values.hpp"
#include "spherebench/reports/table.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

void list_cases() {
    reports::Table table{{"case", "G", "density ratio", "cylinder", "regime", "usual duration", "longest"}};
    const auto text = [](double value) { return fmt::format("{}", value); };
    for (const reference::Case& entry : reference::published_cases()) {
        const std::string name =
            entry.name == entry.short_name() ? entry.name : entry.short_name() + ", " + entry.name;
        table.rows.push_back({name, text(entry.galileo), text(entry.density_ratio),
                              text(entry.cylinder.across),
                              std::string(name_of(reference::paper_reference(entry).regime)),
                              text(entry.duration), text(entry.longest)});
    }
    fmt::print("Cases\n{}  custom takes --galileo and --density-ratio.\n", as_text(table, "  "));
}

/// The values that a case is judged by, with their uncertainties.
std::string describe_values(const reference::Reference& expected) {
    std::vector<std::string> parts;
    for (const std::string& name : reference::judged_quantities(expected.regime)) {
        const bool is_main = metrics::quantity_named(name).rule == metrics::Rule::error &&
                             !metrics::quantity_named(name).needs_a_field();
        if (!is_main || !expected.values.contains(name) || expected.values.at(name) == 0) continue;
        parts.push_back(fmt::format("{} {:.4f}", name, expected.values.at(name)));
        if (expected.uncertainty.contains(name))
            parts.back() += fmt::format(" ± {:.1g}", expected.uncertainty.at(name));
    }
    return join(parts);
}

void list_short_cases() {
    reports::Table table{{"case", "set-up", "fluid", "regime", "usual duration", "reference"}};
    for (const reference::Case& entry : reference::all_cases()) {
        if (entry.is_the_papers()) continue;
        const reference::Reference expected = usual_reference(entry);
        table.rows.push_back({entry.name,
                              entry.is_fixed ? fmt::format("Re {}", entry.galileo)
                                             : fmt::format("G {:.4g}, density ratio {:.4g}", entry.galileo,
                                                           entry.density_ratio),
                              entry.domain, std::string(name_of(expected.regime)),
                              fmt::format("{}", entry.duration), describe_values(expected)});
    }
    fmt::print(
        "\nShort cases\n{}  fixed takes --reynolds. The bundled solvers have no closed tank.\n"
        "  release sees errors of inertia, and no torque or wake. A fixed sphere sees the drag and the wake, "
        "and no\n"
        "  coupling. A tank sees the drag beside walls, and nothing else.\n",
        as_text(table, "  "));
}

void list_quantities() {
    reports::Table table{{"check", "group", "needs", "meaning"}};
    for (const metrics::Quantity& row : metrics::quantity_table()) {
        if (row.rule == metrics::Rule::none) continue;
        table.rows.push_back({std::string(row.name), std::string(name_of(row.group)),
                              std::string(name_of(row.needs)), std::string(row.meaning)});
    }
    fmt::print("\nChecks\n{}", as_text(table, "  "));
}

void list_suites() {
    reports::Table table{{"suite", "purpose"}};
    for (const Path& file : bundled_suites())
        table.rows.push_back({file.stem().string(), Json::read(file).string_or("description", "")});
    fmt::print("\nSuites\n{}", as_text(table, "  "));
}

void list_solvers() {
    for (const Manifest& solver : bundled_solvers()) {
        reports::Table table{{"option", "default", "values", "meaning"}};
        const auto add = [&](const std::string& name, const Setting& setting) {
            table.rows.push_back({name, setting.default_text(), setting.valid_values(), setting.help});
        };
        add("--resolution", solver.resolution);
        for (const Setting& setting : solver.settings) add("--set " + setting.name, setting);
        fmt::print("\nSolver {}{}: {}\n{}", solver.name, solver.is_default ? " (the default)" : "",
                   solver.description, as_text(table, "  "));
    }
}

void list_profiles() {
    reports::Table table{{"profile", "limit", "size factor", "purpose"}};
    for (const reference::Tolerance& profile : reference::tolerance_profiles()) {
        table.rows.push_back({profile.name, reports::percent(profile.usual),
                              reports::fixed(profile.size_factor, 1), profile.description});
    }
    fmt::print("\nTolerance profiles\n{}", as_text(table, "  "));
}

void list_formats() {
    reports::Table table{{"format", "file"}};
    for (const HistoryFormat& format : history_formats())
        table.rows.push_back({format.name, format.description});
    fmt::print("\nFormats of histories\n{}", as_text(table, "  "));
}

/// The user's units: two of the three, as each case's G fixes the third.
struct ListOptions {
    std::optional<double> diameter;
    std::optional<double> gravity;
    std::optional<double> viscosity;
};

using SetUp = std::vector<std::pair<std::string, double>>;

void add_domain(const reference::Case& entry, double d, SetUp& rows) {
    const std::string before = entry.is_fixed ? " upstream" : " below the sphere";
    const std::string after = entry.is_fixed ? " downstream" : " above the sphere";
    rows.insert(rows.end(), {{"box width", entry.box.across * d},
                             {"box" + before, entry.box.upstream * d},
                             {"box" + after, entry.box.downstream * d}});
    const double scale = entry.cylinder.across > 0 ? d : NAN;
    rows.insert(rows.end(), {{"cylinder diameter", entry.cylinder.across * scale},
                             {"cylinder" + before, entry.cylinder.upstream * scale},
                             {"cylinder" + after, entry.cylinder.downstream * scale}});
}

SetUp free_set_up(const reference::Case& entry, const ListOptions& units) {
    Scales scales{units.diameter.value_or(NAN), units.gravity.value_or(NAN), units.viscosity.value_or(NAN),
                  entry.galileo, entry.density_ratio};
    scales.complete();
    const double time = scales.diameter / scales.speed();
    const metrics::Quantities values = expectation_of(entry).typical;
    SetUp rows{{"G", entry.galileo},
               {"density ratio", entry.density_ratio},
               {"diameter", scales.diameter},
               {"gravity", scales.gravity},
               {"viscosity", scales.viscosity},
               {"unit of speed", scales.speed()},
               {"unit of time", time},
               {"settling speed", -values.at(metrics::stand_in("u_pV", values)) * scales.speed()},
               {"usual duration", entry.duration * time}};
    add_domain(entry, scales.diameter, rows);
    return rows;
}

SetUp fixed_set_up(const reference::Case& entry, const ListOptions& units) {
    const double d = units.diameter.value_or(NAN);
    const double speed = entry.galileo * units.viscosity.value_or(NAN) / d;
    SetUp rows{{"Re", entry.galileo},
               {"diameter", d},
               {"viscosity", units.viscosity.value_or(NAN)},
               {"speed of the stream", speed},
               {"unit of time", d / speed},
               {"drag over the density",
                expectation_of(entry).typical.at("C_D") * std::numbers::pi / 8 * std::pow(speed * d, 2)},
               {"usual duration", entry.duration * d / speed}};
    add_domain(entry, d, rows);
    return rows;
}

/// A column for each case that `chosen` accepts.
void list_set_ups(const char* title, const ListOptions& units, bool (*chosen)(const reference::Case&)) {
    reports::Table table{{"case"}};
    for (const reference::Case& entry : reference::all_cases()) {
        if (!entry.leads_family || !chosen(entry)) continue;
        table.headings.push_back(entry.short_name());
        std::size_t row = 0;
        for (const auto& [name, value] : (entry.is_fixed ? fixed_set_up : free_set_up)(entry, units)) {
            if (row == table.rows.size()) table.rows.push_back({name});
            table.rows[row++].push_back(std::isnan(value) ? "-" : fmt::format("{:.6g}", value));
        }
    }
    fmt::print("{}\n{}", title, as_text(table, "  "));
}

void list_in_units(const ListOptions& units) {
    using reference::Case;
    if (!units.diameter + !units.gravity + !units.viscosity != 1)
        throw InputError("give two of --diameter, --gravity and --viscosity; each case's G fixes the third");
    list_set_ups("The cases in your units", units, [](const Case& c) { return c.is_the_papers(); });
    list_set_ups("\nFalls from rest", units, [](const Case& c) { return !c.is_the_papers() && !c.is_fixed; });
    if (units.gravity) {
        fmt::print("\nFor the fixed spheres, give --diameter and --viscosity.\n");
    } else {
        list_set_ups("\nFixed spheres", units, [](const Case& c) { return c.is_fixed; });
    }
}

int list(const ListOptions& options) {
    if (options.diameter || options.gravity || options.viscosity) {
        list_in_units(options);
        return 0;
    }
    list_cases();
    list_short_cases();
    list_solvers();
    list_quantities();
    list_profiles();
    list_suites();
    list_formats();
    return 0;
}

}  // namespace

void define_list(Command& program) {
    Command command =
        program.subcommand("list", "Show the cases, solvers, checks, profiles, suites and formats");
    ListOptions& options = command.on_run(list);
    command.number<double>("--diameter", options.diameter, 1e-12, 1e12, "Show the cases for this diameter");
    command.number<double>("--viscosity", options.viscosity, 1e-20, 1e12, "and this kinematic viscosity");
    command.number<double>("--gravity", options.gravity, 1e-20, 1e12, "Gravity, in place of one of those");
}

}  // namespace spherebench::harness
