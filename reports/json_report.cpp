#include "spherebench/reports/writers.hpp"

#include "spherebench/reports/series_tables.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reports {
namespace {

using reports::to_json;

Json text_or_null(const std::string& text) {
    return text.empty() ? Json() : Json(text);
}

Json to_json(const std::map<std::string, double>& values) {
    Json object = Json::object();
    for (const auto& [name, value] : values) object.set(name, value);
    return object;
}

Json to_json(const Check& check) {
    const bool numeric = check.reference_text.empty();
    Json json = Json::object({{"quantity", check.name},
                              {"group", std::string(name_of(check.group))},
                              {"value", numeric ? Json(check.value) : Json(check.value_text)},
                              {"reference", numeric ? Json(check.reference) : Json(check.reference_text)},
                              {"error", check.error},
                              {"signed_error", check.signed_error},
                              {"relative_error", check.relative_error()},
                              {"tolerance", check.tolerance},
                              {"status", std::string(name_of(check.status))}});
    if (!std::isnan(check.size_factor)) json.set("size_factor", check.size_factor);
    if (check.quantity->rule == metrics::Rule::curve) json.set("scale", check.scale);
    if (!check.note.empty()) json.set("note", check.note);
    if (check.status == Status::fail) json.set("cause", check.cause);
    if (check.is_drift()) json.set("is_drift", true);
    return json;
}

Json to_json(const Coverage& coverage) {
    return Json::object({{"made", Json::array(coverage.made)},
                         {"skipped", Json::array(coverage.skipped)},
                         {"missing", Json::array(coverage.missing)}});
}

Json to_json(const Diagnosis& diagnosis) {
    Json explains = Json::array();
    for (const metrics::Quantity quantity : diagnosis.explains) explains.push(quantity.name());
    return Json::object({{"cause", text_or_null(diagnosis.cause)},
                         {"alternatives", Json::array(diagnosis.alternatives)},
                         {"factors", to_json(diagnosis.factors)},
                         {"unexplained", diagnosis.unexplained},
                         {"diameter_in_cells", diagnosis.diameter_in_cells},
                         {"sentence", text_or_null(diagnosis.sentence)},
                         {"explains", explains}});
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
    for (const ErrorParts& one : run.error_parts)
        parts.set(one.quantity->name, Json::object({{"domain", one.domain}, {"rest", one.rest}}));
    Json failures = Json::array();
    for (const metrics::Quantity quantity : run.own_failures) failures.push(quantity.name());
    const bool is_held = run.set_up.is_held();
    return Json::object(
        {{"name", run.name},
         {"case", run.case_name},
         {"solver", run.solver},
         {"label", text_or_null(run.label)},
         {"resolution", run.resolution},
         {"verdict", std::string(name_of(run.verdict))},
         {"coverage", to_json(coverage_of({&run, 1}))},
         {"regime", text_or_null(run.regime)},
         {"messages", Json::array(run.messages)},
         {"measured", to_json(run.measured)},
         {"uncertainty", to_json(run.uncertainty)},
         {"spread", to_json(run.spread)},
         {"transient", to_json(run.transient)},
         {"checks", checks},
         {"diagnosis", to_json(run.diagnosis)},
         {"curves", curves},
         {"windows", windows},
         {"reference", text_or_null(run.reference.name)},
         {"reference_source", source_names.at(static_cast<std::size_t>(run.reference.source))},
         {"reference_values", to_json(run.reference.values)},
         {"reference_uncertainty", to_json(run.reference.uncertainty)},
         {"own_domain", text_or_null(run.own_domain.name)},
         {"own_domain_values", to_json(run.own_domain.values)},
         {"error_parts", parts},
         {"tolerance", text_or_null(run.tolerance)},
         {"galileo", is_held ? NAN : run.set_up.inertia().value},
         {"density_ratio", run.set_up.density_ratio()},
         {"torque", run.set_up.has_torque() ? Json::array(run.set_up.torque()) : Json()},
         {"fixed", is_held},
         {"reynolds", is_held ? run.set_up.inertia().value : NAN},
         {"domain", text_or_null(run.set_up.domain ? to_text(*run.set_up.domain) : "")},
         {"seed", run.seed},
         {"duration", run.duration},
         {"baseline", text_or_null(run.baseline)},
         {"without_baseline",
          Json::object({{"verdict", std::string(name_of(run.own_verdict))}, {"failed", failures}})},
         {"excused", Json::array(run.excused)},
         {"doubts", Json::array(run.doubts)},
         {"options", run.options},
         {"spectral", run.spectral},
         {"papers_cfl", run.papers_cfl},
         {"cost", to_json(run.cost)},
         {"log_tail", text_or_null(run.log_tail)}});
}

Json to_json(const SeriesCheck& check) {
    const metrics::Convergence& trend = check.trend;
    Json errors = Json::array();
    for (const metrics::GridValue& one : check.errors)
        errors.push(Json::object({{"resolution", one.resolution}, {"signed_error", one.value}}));
    const auto with_reference = [&](metrics::Interval limits) {
        return Json::array(
            std::vector{limits.low - check.reference_uncertainty, limits.high + check.reference_uncertainty});
    };
    return Json::object({{"quantity", check.quantity.name()},
                         {"status", std::string(name_of(check.verdict))},
                         {"sequence", std::string(name_of(trend.sequence))},
                         {"order", trend.order},
                         {"error", std::abs(trend.limit)},
                         {"signed_error", trend.limit},
                         {"likely", with_reference(trend.likely)},
                         {"possible", with_reference(trend.possible)},
                         {"tolerance", check.tolerance},
                         {"grids", errors},
                         {"place", text_or_null(check.place)},
                         {"note", text_or_null(check.note)}});
}

Json to_json(const Study& study, const Series& series, const SeriesVerdict& judged) {
    Json runs = Json::array(), resolutions = Json::array(), checks = Json::array();
    for (const RunResult* run : series.runs) runs.push(run->name), resolutions.push(run->resolution);
    for (const SeriesCheck& check : judged.checks) checks.push(to_json(check));
    return Json::object({{"name", series_name(study, series)},
                         {"case", study.case_name},
                         {"verdict", std::string(name_of(judged.verdict))},
                         {"converge", judged.limit},
                         {"runs", runs},
                         {"resolutions", resolutions},
                         {"next_resolution", judged.next_resolution},
                         {"messages", Json::array(judged.messages)},
                         {"checks", checks}});
}

}  // namespace

Json to_json(const metrics::Quantities& values) {
    Json object = Json::object();
    for (const auto& [quantity, value] : values) object.set(quantity->name, value);
    return object;
}

Json to_json(const Report& report) {
    Json runs = Json::array();
    for (const RunResult& run : report.runs) runs.push(to_json(run));
    Json series = Json::array();
    for (const JudgedSeries& one : judged_series(report))
        series.push(to_json(one.study, one.series, one.judged));
    std::vector<std::string> labels;
    for (const RunResult& run : report.runs) {
        if (!run.label.empty()) add_once(labels, run.label);
    }
    return Json::object({{"format", file_format},
                         {"verdict", std::string(name_of(report.verdict))},
                         {"coverage", to_json(coverage_of(report.runs))},
                         {"label", text_or_null(join(labels))},
                         {"version", report.version},
                         {"compiler", report.compiler},
                         {"machine", report.machine},
                         {"command", Json::array(report.command)},
                         {"runs", runs},
                         {"series", series}});
}

}  // namespace spherebench::reports
