#include "spherebench/harness/campaign/stored_report.hpp"

#include "spherebench/harness/campaign/labels.hpp"
#include "spherebench/harness/campaign/manifest.hpp"
#include "spherebench/harness/launch/run_folder.hpp"
#include "spherebench/reference/curve_file.hpp"
#include "spherebench/reference/names.hpp"
#include "spherebench/reports/writers.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/secrets.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using reference::quantities_in;

double number_in(const Json& object, std::string_view key) {
    const Json* const value = object.find(key);
    return value != nullptr && value->type() != Json::Type::null && value->type() != Json::Type::string
               ? value->number()
               : NAN;
}

std::string text_in(const Json& object, std::string_view key) {
    const Json* const value = object.find(key);
    return value != nullptr && value->type() == Json::Type::string ? value->string() : "";
}

const std::vector<Json>& items_in(const Json& object, std::string_view key) {
    static const std::vector<Json> none;
    const Json* const value = object.find(key);
    return value != nullptr ? value->items() : none;
}

template <class Enum>
Enum read_named(const Json& json, Enum last) {
    for (int i = 0; i <= static_cast<int>(last); ++i) {
        if (name_of(static_cast<Enum>(i)) == json.string()) return static_cast<Enum>(i);
    }
    json.refuse("has an unknown value. Restore the file");
}

/// Where a key is absent, the report is of an earlier release, and the value is what that meant.
Run read_description(const Json& json) {
    const bool is_held = json.find("fixed") != nullptr && json.at("fixed").boolean();
    Run run{.name = json.at("name").string(),
            .case_name = json.at("case").string(),
            .solver = text_in(json, "solver"),
            .resolution = number_in(json, "resolution"),
            .set_up = is_held ? SetUp{Held{number_in(json, "reynolds")}}
                              : SetUp{Free{number_in(json, "galileo"), number_in(json, "density_ratio")}},
            .options = json.find("options") != nullptr ? masked_options(json.at("options")) : Json::object(),
            .seed = number_in(json, "seed"),
            .duration = number_in(json, "duration"),
            .papers_cfl = number_in(json, "papers_cfl"),
            .label = as_label(text_in(json, "label"))};
    if (const Json* cost = json.find("cost")) {
        for (const Json& entry : cost->members()) run.cost[entry.key()] = number_in(*cost, entry.key());
    }
    if (const Json* torque = json.find("torque");
        torque != nullptr && torque->type() != Json::Type::null && !is_held)
        std::get<Free>(run.set_up.sphere).torque = protocol::read_torque(*torque);
    run.set_up.domain = parse_domain(text_in(json, "domain"));
    if (const Json* spectral = json.find("spectral")) {
        run.spectral = spectral->boolean();
    } else if (contains(bundled_names(), run.solver)) {
        find_solver(run.solver).describe(run);
    }
    return run;
}

Diagnosis read_diagnosis(const Json& json) {
    Diagnosis found{.cause = text_in(json, "cause"),
                    .unexplained = number_in(json, "unexplained"),
                    .diameter_in_cells = number_in(json, "diameter_in_cells"),
                    .sentence = text_in(json, "sentence")};
    for (const Json& other : items_in(json, "alternatives")) found.alternatives.push_back(other.string());
    for (const Json& factor : json.at("factors").members())
        found.factors[factor.key()] = number_in(json.at("factors"), factor.key());
    for (const Json& name : items_in(json, "explains"))
        found.explains.push_back(reference::find_quantity(name.string()).value_or(metrics::Quantity()));
    return found;
}

/// The releases stored no sign. A value's follows from the value, and a curve's error stays without one.
void read_sign(const Json& entry, const Reference& reference, Check& check) {
    check.signed_error = check.quantity->has_papers_error()
                             ? with_sign(check.error, check.value, check.reference)
                             : number_in(entry, "signed_error");
    if (check.quantity->rule == metrics::Rule::curve)
        check.scale = entry.find("scale") != nullptr ? entry.at("scale").number()
                                                     : reference.scale_of_curve(check.quantity);
}

/// Only what a table, a comparison, a baseline or a reference needs.
RunResult read_stored_run(const Json& json) {
    RunResult run{read_description(json),
                  {.regime = text_in(json, "regime"),
                   .measured = quantities_in(json, "measured"),
                   .uncertainty = quantities_in(json, "uncertainty"),
                   .spread = quantities_in(json, "spread")},
                  {.verdict = read_named(json.at("verdict"), Verdict::error),
                   .reference = {.name = text_in(json, "reference"),
                                 .values = quantities_in(json, "reference_values")}}};
    run.reference.uncertainty = quantities_in(json, "reference_uncertainty");
    const std::string source =
        json.string_or("reference_source", run.reference.name.ends_with(" of the paper") ? "paper" : "run");
    for (std::size_t i = 0; i < reports::source_names.size(); ++i) {
        if (source == reports::source_names[i]) run.reference.source = static_cast<Reference::Source>(i);
    }
    for (const Json& message : items_in(json, "messages")) run.messages.push_back(message.string());
    if (const Json* diagnosis = json.find("diagnosis")) run.diagnosis = read_diagnosis(*diagnosis);
    for (const Json& doubt : items_in(json, "doubts")) run.doubts.push_back(doubt.string());
    for (const Json& name : items_in(json, "excused")) run.excused.push_back(name.string());
    for (const Json& entry : items_in(json, "curves")) {
        run.curve_differences.push_back({text_in(entry, "curve"), text_in(entry, "column"),
                                         number_in(entry, "largest"), number_in(entry, "rms")});
    }
    for (const Json& window : items_in(json, "windows")) {
        if (window.items().size() != 2) window.refuse("must be a start and an end. Restore the file");
        run.windows.push_back({window.items()[0].number(), window.items()[1].number()});
    }
    const auto named = [](const Json& name) {
        return reference::find_quantity(name.string()).value_or(metrics::Quantity());
    };
    const Json* const own = json.find("without_baseline");
    run.own_verdict = own != nullptr ? read_named(own->at("verdict"), Verdict::error) : run.verdict;
    for (const Json& name : items_in(own != nullptr ? *own : json, "failed"))
        run.own_failures.push_back(named(name));
    for (const Json& entry : items_in(json, "checks")) {
        const metrics::Quantity quantity = named(entry.at("quantity"));
        Check& check = run.checks.emplace_back(
            Check{entry.at("quantity").string(), quantity, read_named(entry.at("status"), Status::skipped),
                  number_in(entry, "value"), number_in(entry, "reference"), number_in(entry, "error"),
                  number_in(entry, "tolerance"), number_in(entry, "size_factor"), text_in(entry, "value"),
                  text_in(entry, "reference"), text_in(entry, "note"), quantity->group});
        read_sign(entry, run.reference, check);
        if (own == nullptr && check.status == Status::fail && !check.is_drift())
            run.own_failures.push_back(quantity);
    }
    return run;
}

}  // namespace

std::vector<RunResult> read_report(const Path& folder) {
    Path out = weakly_canonical(absolute(folder));
    std::string only;
    if (folder.filename() == reports::json_report_name && is_regular_file(folder)) {
        out = canonical(folder).parent_path();
    } else if (!exists(out / reports::json_report_name)) {
        only = out.filename().string();
        out = out.parent_path();
    }
    std::vector<RunResult> runs;
    if (exists(folder) && exists(out / reports::json_report_name)) {
        const Json json = Json::read(out / reports::json_report_name);
        for (const Json& entry : json.at("runs").items()) {
            if (!only.empty() && entry.at("name").string() != only) continue;
            RunResult& run = runs.emplace_back(read_stored_run(entry));
            run.curves = reference::read_curves(RunFolder(out / Path(run.name).filename()).curves());
        }
    }
    if (!runs.empty()) return runs;
    throw InputError(
        "{}: holds no report of a finished run. Give the --out folder of `run` or `check`, or a run's folder "
        "in it",
        folder.string());
}

}  // namespace spherebench::harness
