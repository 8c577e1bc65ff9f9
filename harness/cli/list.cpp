#include <fmt/core.h>

#include <numbers>

#include "spherebench/harness/campaign/manifest.hpp"
#include "spherebench/harness/campaign/plan.hpp"
#include "spherebench/harness/cli/command.hpp"
#include "spherebench/harness/import/common/frame.hpp"
#include "spherebench/harness/import/history/history_formats.hpp"
#include "spherebench/reference/names.hpp"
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
    for (const Case& entry : reference::all_cases()) {
        if (!entry.is_the_papers()) continue;
        const std::string name =
            entry.name == entry.short_name() ? entry.name : entry.short_name() + ", " + entry.name;
        table.rows.push_back(
            {name, text(entry.set_up.inertia().value), text(entry.set_up.density_ratio()),
             text(entry.cylinder.diameter),
             std::string(name_of(reference::stored_reference(entry).value_or(Reference()).regime)),
             text(entry.duration), text(entry.longest)});
    }
    fmt::print("Cases\n{}  custom takes --galileo and --density-ratio.\n", as_text(table, "  "));
}

/// The values that a case is judged by, with their uncertainties.
std::string describe_values(const Reference& expected) {
    std::vector<std::string> parts;
    for (const metrics::Quantity one : reference::all_quantities()) {
        if (one->rule != metrics::Rule::error || one->needs_a_field() ||
            !one->regimes.contains(expected.regime) || !(std::abs(expected.values.get(one)) > 0))
            continue;
        parts.push_back(fmt::format("{} {:.4f}", one->name, expected.values.at(one)));
        if (expected.uncertainty.contains(one))
            parts.back() += fmt::format(" ± {:.1g}", expected.uncertainty.at(one));
    }
    return join(parts);
}

void list_short_cases() {
    reports::Table table{{"case", "set-up", "fluid", "regime", "usual duration", "reference"}};
    for (const Case& entry : reference::all_cases()) {
        if (entry.is_the_papers()) continue;
        const Reference expected = reference::stored_reference(entry).value_or(Reference());
        std::vector<std::string> numbers;
        for (const SetUp::Parameter& one : entry.set_up.parameters())
            numbers.push_back(fmt::format("{} {:.4g}", one.symbol, one.value));
        if (entry.set_up.has_torque()) numbers.push_back("torque " + torque_text(entry.set_up.torque()));
        table.rows.push_back({entry.name, join(numbers), entry.box.closed ? "closed" : "unbounded",
                              std::string(name_of(expected.regime)), fmt::format("{}", entry.duration),
                              describe_values(expected)});
    }
    fmt::print(
        "\nShort cases\n{}  fixed takes --reynolds, and drop takes --galileo, --density-ratio and --torque.\n"
        "  With --domain, the right answer is computed for any of them.\n"
        "  The tanks' values are peak speeds from an experiment. Their whole falls are computed.\n"
        "  A fall from rest tests the inertia, but not the wake. With a torque it tests the rotation too.\n"
        "  A fixed sphere tests the drag and the wake, but not the coupling of sphere and fluid.\n",
        as_text(table, "  "));
}

void list_quantities() {
    reports::Table table{{"check", "group", "needs", "meaning"}};
    for (const metrics::Quantity row : reference::all_quantities()) {
        if (row->rule == metrics::Rule::none) continue;
        table.rows.push_back({std::string(row->name), std::string(name_of(row->group)),
                              std::string(name_of(row->needs)), std::string(row->meaning)});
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
    for (const Tolerance& profile : reference::tolerance_profiles()) {
        table.rows.push_back(
            {profile.name, percent(profile.usual), fixed(profile.size_factor, 1), profile.description});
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

using Numbers = std::vector<std::pair<std::string, double>>;

void add_domain(const Case& entry, double d, Numbers& rows) {
    const std::string before = entry.set_up.is_held() ? " upstream" : " below the sphere";
    const std::string after = entry.set_up.is_held() ? " downstream" : " above the sphere";
    rows.insert(rows.end(), {{"box width", entry.box.width * d},
                             {"box" + before, entry.box.upstream * d},
                             {"box" + after, entry.box.downstream * d}});
    const double scale = entry.cylinder.diameter > 0 ? d : NAN;
    rows.insert(rows.end(), {{"cylinder diameter", entry.cylinder.diameter * scale},
                             {"cylinder" + before, entry.cylinder.upstream * scale},
                             {"cylinder" + after, entry.cylinder.downstream * scale}});
}

Numbers free_set_up(const Case& entry, const ListOptions& units) {
    Scales scales{units.diameter.value_or(NAN), units.gravity.value_or(NAN), units.viscosity.value_or(NAN),
                  entry.set_up.inertia().value, entry.set_up.density_ratio()};
    scales.complete();
    const double time = scales.diameter / scales.speed();
    Numbers rows{{"G", entry.set_up.inertia().value},
                 {"density ratio", entry.set_up.density_ratio()},
                 {"diameter", scales.diameter},
                 {"gravity", scales.gravity},
                 {"viscosity", scales.viscosity},
                 {"unit of speed", scales.speed()},
                 {"unit of time", time},
                 {"settling speed", -expectation_of(entry).speed * scales.speed()},
                 {"usual duration", entry.duration * time}};
    add_domain(entry, scales.diameter, rows);
    if (entry.is_the_papers()) return rows;
    const double unit = std::pow(scales.speed(), 2) * std::pow(scales.diameter, 3);
    const protocol::Vector torque = entry.set_up.torque();
    rows.insert(rows.end(), {{"torque about x, over the density", torque[0] * unit},
                             {"torque about y, over the density", torque[1] * unit},
                             {"torque about z, over the density", torque[2] * unit}});
    return rows;
}

Numbers fixed_set_up(const Case& entry, const ListOptions& units) {
    const double d = units.diameter.value_or(NAN);
    const double speed = entry.set_up.inertia().value * units.viscosity.value_or(NAN) / d;
    Numbers rows{{"Re", entry.set_up.inertia().value},
                 {"diameter", d},
                 {"viscosity", units.viscosity.value_or(NAN)},
                 {"speed of the stream", speed},
                 {"unit of time", d / speed},
                 {"drag over the density",
                  expectation_of(entry).speed * std::numbers::pi / 8 * std::pow(speed * d, 2)},
                 {"usual duration", entry.duration * d / speed}};
    add_domain(entry, d, rows);
    return rows;
}

/// A column for each case that `chosen` accepts.
void list_set_ups(const char* title, const ListOptions& units, bool (*chosen)(const Case&)) {
    reports::Table table{{"case"}};
    for (const Case& entry : reference::all_cases()) {
        if (!entry.leads_family || !chosen(entry)) continue;
        table.headings.push_back(entry.short_name());
        std::size_t row = 0;
        for (const auto& [name, value] :
             (entry.set_up.is_held() ? fixed_set_up : free_set_up)(entry, units)) {
            if (row == table.rows.size()) table.rows.push_back({name});
            table.rows[row++].push_back(std::isnan(value) ? "-" : fmt::format("{:.6g}", value));
        }
    }
    fmt::print("{}\n{}", title, as_text(table, "  "));
}

void list_in_units(const ListOptions& units) {
    if (!units.diameter + !units.gravity + !units.viscosity != 1)
        throw InputError("give two of --diameter, --gravity and --viscosity; each case's G fixes the third");
    list_set_ups("The cases in your units", units, [](const Case& c) { return c.is_the_papers(); });
    list_set_ups("\nFalls from rest", units,
                 [](const Case& c) { return !c.is_the_papers() && !c.set_up.is_held(); });
    if (units.gravity) {
        fmt::print("\nFor the fixed spheres, give --diameter and --viscosity.\n");
    } else {
        list_set_ups("\nFixed spheres", units, [](const Case& c) { return c.set_up.is_held(); });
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
    command.example("show the cases in lattice units, for a sphere of 24 cells.",
                    {"list --diameter 24 --viscosity 0.01"});
    command.group("The cases in your own units (give two of these)");
    ListOptions& options = command.on_run(list);
    command.number<double>("--diameter", options.diameter, 1e-12, 1e12, "The sphere's diameter");
    command.number<double>("--viscosity", options.viscosity, 1e-20, 1e12, "The kinematic viscosity");
    command.number<double>("--gravity", options.gravity, 1e-20, 1e12, "The acceleration of gravity");
}

}  // namespace spherebench::harness
