#include <fmt/core.h>

#include "spherebench/harness/campaign/manifest.hpp"
#include "spherebench/harness/campaign/suite.hpp"
#include "spherebench/harness/cli/commands.hpp"
#include "spherebench/harness/import/common/frame.hpp"
#include "spherebench/harness/import/history/history_formats.hpp"
#include "spherebench/reference/tolerance.hpp"
#include "spherebench/reference/values.hpp"
#include "spherebench/reports/table.hpp"
#include "spherebench/support/error.hpp"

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

/// One case's set-up in the user's units, as rows of a name and a value.
std::vector<std::pair<std::string, double>> set_up(const reference::Case& entry, const ListOptions& units) {
    Scales scales{units.diameter.value_or(NAN), units.gravity.value_or(NAN), units.viscosity.value_or(NAN),
                  entry.galileo, entry.density_ratio};
    scales.complete();
    const double d = scales.diameter;
    const double time = d / scales.speed();
    const metrics::Quantities values = reference::paper_reference(entry).values;
    const double u_pV = values.at(values.contains("u_pV") ? "u_pV" : "u_pV_mean");
    return {{"G", entry.galileo},
            {"density ratio", entry.density_ratio},
            {"diameter", d},
            {"gravity", scales.gravity},
            {"viscosity", scales.viscosity},
            {"unit of speed", scales.speed()},
            {"unit of time", time},
            {"settling speed", -u_pV * scales.speed()},
            {"usual duration", entry.duration * time},
            {"box width", entry.box.across * d},
            {"box below the sphere", entry.box.upstream * d},
            {"box above the sphere", entry.box.downstream * d},
            {"cylinder diameter", entry.cylinder.across * d},
            {"cylinder below the sphere", entry.cylinder.upstream * d},
            {"cylinder above the sphere", entry.cylinder.downstream * d}};
}

void list_in_units(const ListOptions& units) {
    if (!units.diameter + !units.gravity + !units.viscosity != 1)
        throw InputError("give two of --diameter, --gravity and --viscosity; each case's G fixes the third");
    reports::Table table{{"case"}};
    for (const reference::Case& entry : reference::published_cases()) {
        if (entry.name == entry.short_name()) continue;
        table.headings.push_back(entry.short_name());
        std::size_t row = 0;
        for (const auto& [name, value] : set_up(entry, units)) {
            if (row == table.rows.size()) table.rows.push_back({name});
            table.rows[row++].push_back(fmt::format("{:.6g}", value));
        }
    }
    fmt::print("The cases in your units\n{}", as_text(table, "  "));
}

int list(const ListOptions& options) {
    if (options.diameter || options.gravity || options.viscosity) {
        list_in_units(options);
        return 0;
    }
    list_cases();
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
