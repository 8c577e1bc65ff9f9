#include "spherebench/harness/campaign/baseline.hpp"

#include <algorithm>

#include "spherebench/harness/judge/samples.hpp"
#include "spherebench/reference/tolerance.hpp"
#include "spherebench/reference/values.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using metrics::Quantities;
using metrics::Regime;

/// Seven decimals lie far below any limit, and keep round-off out of a diff.
double rounded(double value) {
    return std::round(value * 1e7) / 1e7 + 0.0;
}

Json to_json(const Quantities& values) {
    Json object = Json::object();
    for (const auto& [name, value] : values) object.set(name, rounded(value));
    return object;
}

Json to_json(const BaselineRun& run) {
    Json json = Json::object({{"name", run.name}, {"case", run.case_name}});
    if (run.history.rows() == 0) {
        json.set("regime", run.regime);
        json.set("values", to_json(run.values));
        if (!run.uncertainty.empty()) json.set("uncertainty", to_json(run.uncertainty));
        return json;
    }
    Json rows = Json::array();
    for (std::size_t row = 0; row < run.history.rows(); ++row) {
        Json cells = Json::array();
        for (const std::vector<double>& column : run.history.columns) cells.push(rounded(column[row]));
        rows.push(cells);
    }
    json.set("columns", Json::array(run.history.headings));
    json.set("history", rows);
    return json;
}

double read_limit(const Json& json) {
    const double limit = json.type() == Json::Type::string
                             ? reference::parse_fraction(json.string()).value_or(NAN)
                             : json.number();
    if (!(limit > 0 && limit <= 1))
        json.refuse("must be a fraction above 0 and at most 1, such as 0.001 or \"0.1%\"");
    return limit;
}

Quantities read_numbers(const Json& json, const std::vector<std::string>& names) {
    json.allow_only(names);
    Quantities values;
    for (const Json& member : json.members()) values[member.key()] = member.number();
    return values;
}

metrics::Curve read_samples(const Json& json) {
    json.allow_only({"name", "case", "columns", "history"});
    metrics::Curve history{samples_name, json.at("columns").strings()};
    if (!contains(history.headings, "w") || history.headings.front() != "t")
        json.at("columns").refuse("must begin with t, and hold w. Bless the run again");
    for (const Json& row : json.at("history").items()) {
        if (row.items().size() != history.headings.size())
            row.refuse(
                fmt::format("must be a row of {} numbers. Bless the run again", history.headings.size()));
        history.add_row(row.numbers());
    }
    if (history.rows() == 0) json.at("history").refuse("is empty. Bless the run again");
    return history;
}

BaselineRun read_run(const Json& json) {
    BaselineRun run{json.at("name").string(), json.at("case").string()};
    if (json.find("history") != nullptr) {
        run.history = read_samples(json);
        return run;
    }
    json.allow_only({"name", "case", "regime", "values", "uncertainty"});
    run.regime = json.at("regime").string();
    const std::optional<Regime> regime = metrics::regime_named(run.regime);
    if (!regime) json.at("regime").refuse("is not a regime. Bless the run again");
    const std::vector<std::string> names = reference::judged_quantities(regime.value_or(Regime::transient));
    run.values = read_numbers(json.at("values"), names);
    // The drifts are measured in these.
    json.at("values").at(names.front());
    if (run.values.contains("L_r_amplitude")) json.at("values").at("L_r_mean");
    if (const Json* uncertainty = json.find("uncertainty"))
        run.uncertainty = read_numbers(*uncertainty, names);
    return run;
}

std::vector<std::string> limited_names() {
    std::vector<std::string> names(sample_columns.begin(), sample_columns.end());
    for (const Regime regime : {Regime::steady_oblique, Regime::zigzag, Regime::chaotic}) {
        for (const std::string& name : reference::judged_quantities(regime)) {
            if (!contains(names, name)) names.push_back(name);
        }
    }
    return names;
}

/// The state of a solver that has not finished; empty if all have. A resumed run may be newer than its
/// report.
std::string unfinished_state(const Path& folder) {
    if (!is_directory(folder)) return "";
    for (const Path& file : std::filesystem::recursive_directory_iterator(folder)) {
        if (file.filename() != "status.json") continue;
        const Path owner = file.parent_path();
        if (owner != folder && !owner.filename().string().starts_with("seed-")) continue;
        std::string state = Json::read(file).string_or("state", "unknown");
        if (state != "finished") return state;
    }
    return "";
}

}  // namespace

Baseline read_baseline(const Path& file) {
    const Json json = Json::read(file);
    json.allow_only({"description", "drift", "limits", "runs"});
    Baseline baseline{file.string()};
    if (const Json* drift = json.find("drift")) baseline.drift = read_limit(*drift);
    if (const Json* limits = json.find("limits")) {
        limits->allow_only(limited_names());
        for (const Json& limit : limits->members()) baseline.limits[limit.key()] = read_limit(limit);
    }
    for (const Json& entry : json.at("runs").items()) {
        BaselineRun run = read_run(entry);
        for (const BaselineRun& earlier : baseline.runs) {
            if (earlier.name == run.name) entry.at("name").refuse("stands twice. Remove one of the runs");
        }
        baseline.runs.push_back(std::move(run));
    }
    if (baseline.runs.empty()) json.at("runs").refuse("is empty, so it would gate nothing. Bless a run");
    return baseline;
}

void write_baseline(const Baseline& baseline, const Path& file) {
    Json json = Json::object(
        {{"description", "A baseline, written by `spherebench bless`."}, {"drift", baseline.drift}});
    if (!baseline.limits.empty()) {
        Json limits = Json::object();
        for (const auto& [name, limit] : baseline.limits) limits.set(name, limit);
        json.set("limits", limits);
    }
    Json runs = Json::array();
    for (const BaselineRun& run : baseline.runs) runs.push(to_json(run));
    json.set("runs", runs);
    json.write(file);
}

BaselineRun bless_run(const reports::RunResult& run, const Path& folder) {
    const auto refusal = [&](const std::string& cause, const char* remedy) {
        return InputError("{}: the run {}, so it cannot be a baseline. {}", folder.string(), cause, remedy);
    };
    if (run.verdict == reports::Verdict::error) throw refusal("ended in an error", "Run it again");
    if (const std::string state = unfinished_state(folder); !state.empty())
        throw refusal(fmt::format("has the state \"{}\"", state), "Let it finish");
    if (run.regime.empty()) throw refusal("has no finite history", "Run it again");

    BaselineRun blessed{run.name, run.case_name};
    if (run.duration > 0) {
        const metrics::Curve* const samples = find_curve(run.curves, samples_name);
        if (samples == nullptr || samples->rows() == 0)
            throw refusal(
                fmt::format("was cut short of t = {:g}, or lacks curves/{}.csv", run.duration, samples_name),
                "Run it again");
        blessed.history = *samples;
        return blessed;
    }
    if (!run.has_settled() || run.verdict == reports::Verdict::inconclusive)
        throw refusal("was cut short, or has not settled",
                      "Run it for longer, or with --duration to store its history");
    blessed.regime = run.regime;
    for (const std::string& name :
         reference::judged_quantities(metrics::regime_named(run.regime).value_or(Regime::transient))) {
        if (!run.measured.contains(name)) continue;
        if (!std::isfinite(run.measured.at(name))) throw refusal("has no finite " + name, "Run it again");
        blessed.values[name] = run.measured.at(name);
        if (run.uncertainty.contains(name) && std::isfinite(run.uncertainty.at(name)))
            blessed.uncertainty[name] = run.uncertainty.at(name);
    }
    return blessed;
}

}  // namespace spherebench::harness
