#include "spherebench/harness/campaign/baseline.hpp"

#include <algorithm>

#include "spherebench/harness/import/results/run_past.hpp"
#include "spherebench/harness/judge/samples.hpp"
#include "spherebench/reference/names.hpp"
#include "spherebench/reference/tolerance.hpp"
#include "spherebench/reference/values.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using metrics::Quantities;
using metrics::Regime;
using reference::read_limit;

constexpr std::array<std::pair<const char*, double BaselineRun::*>, 4> set_up_numbers{
    {{"resolution", &BaselineRun::resolution},
     {"duration", &BaselineRun::duration},
     {"seed", &BaselineRun::seed},
     {"realizations", &BaselineRun::realizations}}};

/// Seven decimals lie far below any limit, and keep round-off out of a diff.
double rounded(double value) {
    return std::round(value * 1e7) / 1e7 + 0.0;
}

Json to_json(const Quantities& values) {
    Json object = Json::object();
    for (const auto& [quantity, value] : values) object.set(quantity->name, rounded(value));
    return object;
}

Json rows_of(const metrics::Curve& curve) {
    Json rows = Json::array();
    for (std::size_t row = 0; row < curve.rows(); ++row) {
        Json cells = Json::array();
        for (const std::vector<double>& column : curve.columns) cells.push(rounded(column[row]));
        rows.push(cells);
    }
    return rows;
}

Json to_json(const BaselineRun& run) {
    Json json = Json::object({{"name", run.name}, {"case", run.case_name}});
    for (const SetUp::Parameter& one : run.set_up.parameters()) {
        if (std::isfinite(one.value)) json.set(one.key, one.value);
    }
    if (run.set_up.has_torque()) json.set("torque", Json::array(run.set_up.torque()));
    for (const auto& [key, number] : set_up_numbers) {
        if (std::isfinite(run.*number)) json.set(key, run.*number);
    }
    if (run.options.type() == Json::Type::object) json.set("options", run.options);
    if (!run.regime.empty()) json.set("regime", run.regime);
    if (!run.misses.empty()) json.set("misses", Json::array(run.misses));
    if (!run.curve_errors.empty()) json.set("curve_errors", to_json(run.curve_errors));
    if (!run.values.empty()) json.set("values", to_json(run.values));
    if (!run.uncertainty.empty()) json.set("uncertainty", to_json(run.uncertainty));
    if (!run.spread.empty()) json.set("spread", to_json(run.spread));
    if (run.history.rows() > 0) {
        json.set("columns", Json::array(run.history.headings));
        json.set("history", rows_of(run.history));
    }
    Json curves = Json::object();
    for (const metrics::Curve& curve : run.curves)
        curves.set(curve.name,
                   Json::object({{"columns", Json::array(curve.headings)}, {"rows", rows_of(curve)}}));
    if (!run.curves.empty()) json.set("curves", curves);
    return json;
}

bool has_drift(const metrics::Definition& row) {
    return row.has_papers_error() || row.drift_scale > 0;
}

bool is_profile(const metrics::Definition& row) {
    return row.rule == metrics::Rule::curve &&
           (row.needs_a_field() || row.regimes.contains(Regime::from_rest));
}

std::vector<std::string> profile_names() {
    std::vector<std::string> names;
    for (const metrics::Quantity quantity : reference::all_quantities()) {
        if (is_profile(*quantity)) names.emplace_back(quantity->curve);
    }
    return names;
}

Quantities read_numbers(const Json& run, const char* key) {
    return run.find(key) == nullptr ? Quantities()
                                    : reference::quantities_from(run.at(key), has_drift, [](const Json& one) {
                                          return one.number();
                                      });
}

/// With `gaps`, a value may be null, as where a field does not reach.
metrics::Curve read_curve(const std::string& name, const Json& columns, const Json& rows, bool gaps) {
    metrics::Curve curve{name, columns.strings()};
    for (const Json& row : rows.items()) {
        if (row.items().size() != curve.headings.size() || row.items().empty())
            row.refuse(
                fmt::format("must be a row of {} numbers. Bless the run again", curve.headings.size()));
        std::vector<double> values;
        for (const Json& cell : row.items())
            values.push_back(gaps && !values.empty() && cell.type() == Json::Type::null ? NAN
                                                                                        : cell.number());
        curve.add_row(values);
    }
    if (curve.rows() == 0) rows.refuse("is empty. Bless the run again");
    return curve;
}

BaselineRun read_run(const Json& json) {
    json.allow_only({"name",         "case",    "galileo",     "density_ratio", "reynolds",
                     "regime",       "values",  "uncertainty", "spread",        "columns",
                     "history",      "curves",  "resolution",  "duration",      "seed",
                     "realizations", "options", "torque",      "misses",        "curve_errors"});
    const std::optional<Case> benchmark = reference::case_named(json.at("case").string());
    if (!benchmark) json.at("case").refuse("is not a case. Give " + reference::case_names());
    BaselineRun run{.name = json.at("name").string(),
                    .case_name = json.at("case").string(),
                    .values = read_numbers(json, "values"),
                    .uncertainty = read_numbers(json, "uncertainty"),
                    .spread = read_numbers(json, "spread")};
    // Earlier releases stored a Reynolds number as "galileo".
    run.set_up = (benchmark->set_up.is_held() ? SetUp{Held{}} : SetUp{})
                     .with(json.number_or("reynolds", json.number_or("galileo", NAN)),
                           json.number_or("density_ratio", NAN));
    if (const Json* torque = json.find("torque"); torque != nullptr && !run.set_up.is_held())
        std::get<Free>(run.set_up.sphere).torque = protocol::read_torque(*torque);
    for (const auto& [key, number] : set_up_numbers) run.*number = json.number_or(key, NAN);
    if (const Json* options = json.find("options")) {
        options->members();
        run.options = *options;
    }
    if (const Json* misses = json.find("misses")) {
        for (const Json& name : misses->items()) {
            if (!reference::find_quantity(name.string())) name.refuse("is not a check. Bless the run again");
        }
        run.misses = misses->strings();
        run.curve_errors = reference::quantities_in(json, "curve_errors");
    }
    if (const Json* history = json.find("history")) {
        run.history = read_curve(samples_name, json.at("columns"), *history, false);
        const char* const main = benchmark->kind->traces.at(2).name;
        if (!contains(run.history.headings, main) || run.history.headings.front() != "t")
            json.at("columns").refuse(
                fmt::format("must begin with t, and hold {}. Bless the run again", main));
    } else {
        run.regime = json.at("regime").string();
        if (!metrics::regime_named(run.regime))
            json.at("regime").refuse("is not a regime. Bless the run again");
        if (std::ranges::none_of(run.values,
                                 [](const auto& entry) { return entry.first->has_papers_error(); }))
            json.at("values").refuse(
                fmt::format("lacks {}. Bless the run again", benchmark->kind->speed->name));
    }
    for (const auto& [quantity, value] : run.values) {
        if (quantity->scale.empty() || run.values.scale_of(quantity)) continue;
        json.at("values").refuse(
            fmt::format("lacks {}, in which the drift of {} is measured. Bless the run again",
                        quantity->scale, quantity->name));
    }
    if (const Json* curves = json.find("curves")) {
        curves->allow_only(profile_names());
        for (const Json& curve : curves->members())
            run.curves.push_back(read_curve(curve.key(), curve.at("columns"), curve.at("rows"), true));
    }
    return run;
}

void read_limits(const Json& limits, Baseline& baseline) {
    std::vector<std::string> names;
    for (const Case& benchmark : reference::all_cases()) {
        for (const Trace& trace : benchmark.kind->traces) add_once(names, trace.name);
    }
    for (const Json& limit : limits.members()) {
        if (contains(names, limit.key())) baseline.trace_limits[limit.key()] = read_limit(limit);
    }
    for (const metrics::Quantity quantity : reference::all_quantities()) {
        if (!has_drift(*quantity) && !is_profile(*quantity)) continue;
        if (const Json* limit = limits.find(names.emplace_back(quantity->name)))
            baseline.limits[quantity] = read_limit(*limit);
    }
    limits.allow_only(names);
}

/// Every eighth row of each profile that has values.
std::vector<metrics::Curve> sampled_profiles(const RunResult& run) {
    std::vector<metrics::Curve> profiles;
    for (const std::string& name : profile_names()) {
        const metrics::Curve* const whole = find_curve(run.curves, name);
        if (whole == nullptr) continue;
        metrics::Curve part{name, whole->headings};
        part.columns.resize(whole->columns.size());
        for (std::size_t c = 0; c < part.columns.size(); ++c) {
            for (std::size_t row = 0; row < whole->rows(); row += 8)
                part.columns[c].push_back(whole->columns[c][row]);
        }
        if (!compare(part, *whole).empty()) profiles.push_back(std::move(part));
    }
    return profiles;
}

}  // namespace

Baseline read_baseline(const Path& file) {
    const Json json = Json::read(file);
    json.allow_only({"description", "drift", "relative_drift", "limits", "runs"});
    Baseline baseline{file.string()};
    baseline.description = json.string_or("description", baseline.description);
    if (const Json* drift = json.find("drift")) baseline.drift = read_limit(*drift);
    if (const Json* relative = json.find("relative_drift")) baseline.relative_drift = read_limit(*relative);
    if (const Json* limits = json.find("limits")) read_limits(*limits, baseline);
    for (const Json& entry : json.at("runs").items()) {
        BaselineRun run = read_run(entry);
        for (const BaselineRun& earlier : baseline.runs) {
            if (earlier.name == run.name) entry.at("name").refuse("appears twice. Remove one of the runs");
        }
        baseline.runs.push_back(std::move(run));
    }
    if (baseline.runs.empty())
        json.at("runs").refuse("is empty, so nothing would be compared with it. Bless a run");
    return baseline;
}

void write_baseline(const Baseline& baseline, const Path& file) {
    Json json = Json::object({{"description", baseline.description}, {"drift", baseline.drift}});
    if (baseline.relative_drift) json.set("relative_drift", *baseline.relative_drift);
    Json limits = Json::object();
    for (const auto& [quantity, limit] : baseline.limits) limits.set(quantity->name, limit);
    for (const auto& [name, limit] : baseline.trace_limits) limits.set(name, limit);
    if (!limits.members().empty()) json.set("limits", limits);
    Json runs = Json::array();
    for (const BaselineRun& run : baseline.runs) runs.push(to_json(run));
    json.set("runs", runs);
    json.write(file);
}

BaselineRun bless_run(const RunResult& run, const Path& folder) {
    const auto refusal = [&](const std::string& cause, const char* remedy) {
        return InputError("{}: the run {}, so it cannot be a baseline. {}", folder.string(), cause, remedy);
    };
    if (run.verdict == Verdict::error) throw refusal("ended in an error", "Run it again");
    if (const std::string state = RunFolder(folder).unfinished_state(); !state.empty())
        throw refusal(fmt::format("has the state \"{}\"", state), "Let it finish");
    if (run.regime.empty()) throw refusal("has no finite history", "Run it again");
    if (tells_of_two_solvers(run.messages))
        throw refusal("was written by two different solvers", "Run it anew, or resume it with --vouch");
    if (!run.doubts.empty()) throw refusal("rests on a guess", join(run.doubts, " ").c_str());

    BaselineRun blessed{.name = run.name,
                        .case_name = run.case_name,
                        .curves = sampled_profiles(run),
                        .set_up = run.set_up,
                        .resolution = run.resolution,
                        .duration = run.duration,
                        .seed = run.seed,
                        .realizations = static_cast<double>(run.windows.size()),
                        .options = std::isnan(run.seed) ? Json() : run.options};
    if (run.fails_only_accuracy()) {
        for (const metrics::Quantity quantity : run.own_failures) blessed.misses.push_back(quantity.name());
        for (const Check& check : run.checks) {
            if (check.quantity->rule == metrics::Rule::curve && std::isfinite(check.error))
                blessed.curve_errors[check.quantity] = check.error;
        }
    }
    const metrics::Curve* const samples = find_curve(run.curves, samples_name);
    const bool is_short = run.duration > 0 || (misses_before_settling(run) && samples != nullptr);
    if (is_short) {
        if (samples == nullptr || samples->rows() == 0)
            throw refusal(
                fmt::format("was cut short of t = {:g}, or lacks curves/{}.csv", run.duration, samples_name),
                "Run it again");
        blessed.history = *samples;
    } else if (!run.has_settled() || run.own_verdict == Verdict::inconclusive) {
        throw refusal("was cut short, or has not settled",
                      "Run it for longer, or with --duration to store its history");
    } else {
        blessed.regime = run.regime;
    }
    for (const auto& [quantity, value] : run.measured) {
        const metrics::Definition& row = *quantity;
        // A law of the flow is measured at an instant, which another run of an unsteady motion does not meet
        // again.
        const bool of_an_instant =
            row.needs_a_field() && !row.has_papers_error() && !run.measured.contains("u_pV");
        if (!has_drift(row) || of_an_instant || (is_short && (!row.needs_a_field() || !std::isfinite(value))))
            continue;
        if (!std::isfinite(value)) throw refusal("has no finite " + quantity.name(), "Run it again");
        blessed.values[quantity] = value;
        // Only a statistic is gated by its interval.
        if (run.regime == name_of(metrics::Regime::chaotic) && std::isfinite(run.uncertainty.get(quantity)))
            blessed.uncertainty[quantity] = run.uncertainty.at(quantity);
        if (run.spread.get(quantity) > 0) blessed.spread[quantity] = run.spread.at(quantity);
    }
    return blessed;
}

}  // namespace spherebench::harness
