#include "spherebench/reports/json_report.hpp"

#include "spherebench/reference/curve_file.hpp"
#include "spherebench/reference/values.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::reports {
namespace {

const std::vector<std::string> source_names{"paper", "stored", "run"};

Json text_or_null(const std::string& text) {
    return text.empty() ? Json() : Json(text);
}

Json to_json(const metrics::Quantities& values) {
    Json object = Json::object();
    for (const auto& [name, value] : values) object.set(name, value);
    return object;
}

Json to_json(const Check& check) {
    const bool numeric = check.reference_text.empty();
    Json json = Json::object({{"quantity", check.quantity},
                              {"group", std::string(name_of(check.group))},
                              {"value", numeric ? Json(check.value) : Json(check.value_text)},
                              {"reference", numeric ? Json(check.reference) : Json(check.reference_text)},
                              {"error", check.error},
                              {"relative_error", check.relative_error()},
                              {"tolerance", check.tolerance},
                              {"status", std::string(name_of(check.status))}});
    if (!std::isnan(check.size_factor)) json.set("size_factor", check.size_factor);
    if (!check.note.empty()) json.set("note", check.note);
    if (check.status == Status::fail) json.set("cause", check.cause);
    if (check.is_drift) json.set("is_drift", true);
    return json;
}

Json to_json(const Coverage& coverage) {
    return Json::object({{"made", Json::array(coverage.made)},
                         {"skipped", Json::array(coverage.skipped)},
                         {"missing", Json::array(coverage.missing)}});
}

Json to_json(const RunResult& run) {
    Json checks = Json::array();
    for (const Check& check : run.checks) checks.push(to_json(check));
    Json windows = Json::array();
    for (const metrics::Window& window : run.windows)
        windows.push(Json::array(std::vector{window.start, window.end}));
    Json curves = Json::array();
    for (const metrics::CurveDifference& d : run.curve_differences) {
        curves.push(
            Json::object({{"curve", d.curve}, {"column", d.column}, {"largest", d.largest}, {"rms", d.rms}}));
    }
    Json parts = Json::object();
    for (const ErrorParts& one : split_errors(run))
        parts.set(one.quantity, Json::object({{"domain", one.domain}, {"rest", one.rest}}));
    return Json::object(
        {{"name", run.name},
         {"case", run.case_name},
         {"solver", run.solver},
         {"resolution", run.resolution},
         {"verdict", std::string(name_of(run.verdict))},
         {"coverage", to_json(coverage_of({&run, 1}))},
         {"regime", text_or_null(run.regime)},
         {"messages", Json::array(run.messages)},
         {"measured", to_json(run.measured)},
         {"uncertainty", to_json(run.uncertainty)},
         {"transient", to_json(run.transient)},
         {"checks", checks},
         {"curves", curves},
         {"windows", windows},
         {"reference", text_or_null(run.reference)},
         {"reference_source", source_names.at(static_cast<std::size_t>(run.reference_source))},
         {"reference_values", to_json(run.reference_values)},
         {"own_domain", text_or_null(run.own_domain)},
         {"own_domain_values", to_json(run.own_domain_values)},
         {"error_parts", parts},
         {"tolerance", text_or_null(run.tolerance)},
         {"galileo", run.is_fixed ? NAN : run.galileo},
         {"density_ratio", run.is_fixed ? NAN : run.density_ratio},
         {"fixed", run.is_fixed},
         {"reynolds", run.is_fixed ? run.galileo : NAN},
         {"seed", run.seed},
         {"duration", run.duration},
         {"baseline", text_or_null(run.baseline)},
         {"without_baseline", Json::object({{"verdict", std::string(name_of(run.own_verdict))},
                                            {"failed", Json::array(run.own_failures)}})},
         {"doubts", Json::array(run.doubts)},
         {"options", run.options},
         {"spectral", run.spectral},
         {"papers_cfl", run.papers_cfl},
         {"cost", to_json(run.cost)},
         {"log_tail", text_or_null(run.log_tail)}});
}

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

metrics::Quantities quantities_in(const Json& object, std::string_view key) {
    const Json* const value = object.find(key);
    return value != nullptr ? reference::quantities_from(*value) : metrics::Quantities();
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

RunResult read_run(const Json& json) {
    RunResult run{.name = json.at("name").string(),
                  .case_name = json.at("case").string(),
                  .solver = text_in(json, "solver"),
                  .resolution = number_in(json, "resolution"),
                  .galileo = number_in(json, "galileo"),
                  .density_ratio = number_in(json, "density_ratio"),
                  .cost = quantities_in(json, "cost"),
                  .verdict = read_named(json.at("verdict"), Verdict::error),
                  .regime = text_in(json, "regime"),
                  .measured = quantities_in(json, "measured"),
                  .uncertainty = quantities_in(json, "uncertainty"),
                  .transient = quantities_in(json, "transient"),
                  .reference = text_in(json, "reference"),
                  .tolerance = text_in(json, "tolerance"),
                  .reference_values = quantities_in(json, "reference_values"),
                  .log_tail = text_in(json, "log_tail"),
                  .seed = number_in(json, "seed"),
                  .duration = number_in(json, "duration"),
                  .baseline = text_in(json, "baseline"),
                  .papers_cfl = number_in(json, "papers_cfl"),
                  .own_domain = text_in(json, "own_domain"),
                  .own_domain_values = quantities_in(json, "own_domain_values")};
    if (const Json* spectral = json.find("spectral")) run.spectral = spectral->boolean();
    if (const Json* fixed = json.find("fixed")) run.is_fixed = fixed->boolean();
    if (run.is_fixed) run.galileo = number_in(json, "reynolds");
    // The first release told the source by the reference's name alone.
    const std::string source =
        json.string_or("reference_source", run.reference.ends_with(" of the paper") ? "paper" : "run");
    for (std::size_t i = 0; i < source_names.size(); ++i) {
        if (source == source_names[i]) run.reference_source = static_cast<reference::Source>(i);
    }
    if (const Json* options = json.find("options")) run.options = *options;
    for (const Json& message : items_in(json, "messages")) run.messages.push_back(message.string());
    if (const Json* coverage = json.find("coverage")) run.missing = coverage->at("missing").strings();
    for (const Json& window : items_in(json, "windows")) {
        if (window.items().size() != 2) window.refuse("must be a start and an end. Restore the file");
        run.windows.push_back({window.items()[0].number(), window.items()[1].number()});
    }
    for (const Json& check : items_in(json, "checks")) {
        run.checks.push_back({check.at("quantity").string(), read_named(check.at("status"), Status::skipped),
                              number_in(check, "value"), number_in(check, "reference"),
                              number_in(check, "error"), number_in(check, "tolerance"),
                              number_in(check, "size_factor"), text_in(check, "value"),
                              text_in(check, "reference"), text_in(check, "note"),
                              metrics::quantity_named(check.at("quantity").string()).group,
                              text_in(check, "cause"), check.at("quantity").string().starts_with("drift")});
    }
    run.own_verdict = run.verdict;
    for (const Check& check : run.checks) {
        if (check.status == Status::fail && !check.is_drift) run.own_failures.push_back(check.quantity);
    }
    if (const Json* own = json.find("without_baseline")) {
        run.own_verdict = read_named(own->at("verdict"), Verdict::error);
        run.own_failures = own->at("failed").strings();
    }
    for (const Json& doubt : items_in(json, "doubts")) run.doubts.push_back(doubt.string());
    for (const Json& d : items_in(json, "curves")) {
        run.curve_differences.push_back(
            {text_in(d, "curve"), text_in(d, "column"), number_in(d, "largest"), number_in(d, "rms")});
    }
    return run;
}

}  // namespace

Json to_json(const Report& report) {
    Json runs = Json::array();
    for (const RunResult& run : report.runs) runs.push(to_json(run));
    return Json::object({{"format", file_format},
                         {"verdict", std::string(name_of(report.verdict()))},
                         {"coverage", to_json(coverage_of(report.runs))},
                         {"version", report.version},
                         {"compiler", report.compiler},
                         {"machine", report.machine},
                         {"command", Json::array(report.command)},
                         {"runs", runs}});
}

Report read_report(const Path& folder) {
    Path out = weakly_canonical(absolute(folder));
    std::string only;
    if (folder.filename() == json_report_name && is_regular_file(folder)) {
        out = canonical(folder).parent_path();
    } else if (!exists(out / json_report_name)) {
        only = out.filename().string();
        out = out.parent_path();
    }
    Report report;
    if (exists(folder) && exists(out / json_report_name)) {
        const Json json = Json::read(out / json_report_name);
        report.version = text_in(json, "version");
        for (const Json& word : items_in(json, "command")) report.command.push_back(word.string());
        for (const Json& entry : json.at("runs").items()) {
            if (!only.empty() && entry.at("name").string() != only) continue;
            RunResult& run = report.runs.emplace_back(read_run(entry));
            run.curves = reference::read_curves(out / Path(run.name).filename() / "curves");
        }
    }
    if (report.runs.empty()) {
        throw InputError(
            "{}: holds no report of a finished run. Give the --out folder of `run` or `check`, or a run's "
            "folder in it",
            folder.string());
    }
    return report;
}

}  // namespace spherebench::reports
