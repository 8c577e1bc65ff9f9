#include "spherebench/harness/campaign/baseline.hpp"

#include <algorithm>

#include "spherebench/harness/import/results/run_past.hpp"
#include "spherebench/harness/judge/samples.hpp"
#include "spherebench/reference/tolerance.hpp"
#include "spherebench/reference/values.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/secrets.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using metrics::Quantities;
using metrics::Regime;

constexpr std::array<std::pair<const char*, double BaselineRun::*>, 6> set_up_numbers{
    {{"galileo", &BaselineRun::galileo},
     {"density_ratio", &BaselineRun::density_ratio},
     {"resolution", &BaselineRun::resolution},
     {"duration", &BaselineRun::duration},
     {"seed", &BaselineRun::seed},
     {"realizations", &BaselineRun::realizations}}};

/// Seven decimals lie far below any limit, and keep round-off out of a diff.
double rounded(double value) {
    return std::round(value * 1e7) / 1e7 + 0.0;
}

Json to_json(const Quantities& values) {
    Json object = Json::object();
    for (const auto& [name, value] : values) object.set(name, rounded(value));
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
    for (const auto& [key, number] : set_up_numbers) {
        if (std::isfinite(run.*number)) json.set(key, run.*number);
    }
    if (run.options.type() == Json::Type::object) json.set("options", run.options);
    if (!run.regime.empty()) json.set("regime", run.regime);
    if (!run.values.empty()) json.set("values", to_json(run.values));
    if (!run.uncertainty.empty()) json.set("uncertainty", to_json(run.uncertainty));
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

bool has_drift(const metrics::Quantity& row) {
    return row.has_papers_error() || row.drift_scale > 0;
}

bool is_profile(const metrics::Quantity& row) {
    return row.rule == metrics::Rule::curve &&
           (row.needs_a_field() || row.regimes.contains(Regime::from_rest));
}

std::vector<std::string> names_of(bool (*chosen)(const metrics::Quantity&),
                                  std::string_view metrics::Quantity::*name = &metrics::Quantity::name) {
    std::vector<std::string> names;
    for (const metrics::Quantity& row : metrics::quantity_table()) {
        if (chosen(row)) names.emplace_back(row.*name);
    }
    return names;
}

double read_limit(const Json& json) {
    const double limit = json.type() == Json::Type::string
                             ? reference::parse_fraction(json.string()).value_or(NAN)
                             : json.number();
    if (!(limit > 0 && limit <= 1))
        json.refuse("must be a fraction above 0 and at most 1, such as 0.001 or \"0.1%\"");
    return limit;
}

Quantities read_numbers(const Json& json) {
    json.allow_only(names_of(has_drift));
    Quantities values;
    for (const Json& member : json.members()) values[member.key()] = member.number();
    return values;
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
    json.allow_only({"name", "case", "galileo", "density_ratio", "regime", "values", "uncertainty", "columns",
                     "history", "curves", "resolution", "duration", "seed", "realizations", "options"});
    BaselineRun run{.name = json.at("name").string(), .case_name = json.at("case").string()};
    for (const auto& [key, number] : set_up_numbers) run.*number = json.number_or(key, NAN);
    if (const Json* options = json.find("options")) {
        options->members();
        run.options = *options;
    }
    if (const Json* history = json.find("history")) {
        run.history = read_curve(samples_name, json.at("columns"), *history, false);
        const bool has_scale = contains(run.history.headings, "w") || contains(run.history.headings, "C_D");
        if (!has_scale || run.history.headings.front() != "t")
            json.at("columns").refuse("must begin with t, and hold w or C_D. Bless the run again");
    } else {
        run.regime = json.at("regime").string();
        const std::vector<std::string> names =
            reference::judged_quantities(metrics::regime_named(run.regime).value_or(Regime::transient));
        if (names.empty()) json.at("regime").refuse("is not a regime. Bless the run again");
        // A short fall from rest has only its early speed, and a late record only its final one.
        if (metrics::regime_named(run.regime) != Regime::from_rest ||
            json.at("values").find("u_pV") == nullptr)
            json.at("values").at(names.front());
    }
    if (const Json* values = json.find("values")) run.values = read_numbers(*values);
    for (const auto& [name, value] : run.values) {
        const std::string scale(metrics::quantity_named(name).scale);
        if (!scale.empty() && metrics::stand_in(scale, run.values).empty())
            json.at("values").refuse(fmt::format(
                "lacks {}, in which the drift of {} is measured. Bless the run again", scale, name));
    }
    if (const Json* uncertainty = json.find("uncertainty")) run.uncertainty = read_numbers(*uncertainty);
    if (const Json* curves = json.find("curves")) {
        curves->allow_only(names_of(is_profile, &metrics::Quantity::curve));
        for (const Json& curve : curves->members())
            run.curves.push_back(read_curve(curve.key(), curve.at("columns"), curve.at("rows"), true));
    }
    return run;
}

std::vector<std::string> limited_names() {
    std::vector<std::string> names =
        names_of([](const metrics::Quantity& row) { return has_drift(row) || is_profile(row); });
    names.insert(names.begin(), force_columns.begin(), force_columns.end());
    names.insert(names.begin(), sample_columns.begin(), sample_columns.end());
    return names;
}

/// Every eighth row of each profile that has values.
std::vector<metrics::Curve> sampled_profiles(const reports::RunResult& run) {
    std::vector<metrics::Curve> profiles;
    for (const std::string& name : names_of(is_profile, &metrics::Quantity::curve)) {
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
    json.allow_only({"description", "drift", "relative_drift", "limits", "runs"});
    Baseline baseline{file.string()};
    baseline.description = json.string_or("description", baseline.description);
    if (const Json* drift = json.find("drift")) baseline.drift = read_limit(*drift);
    if (const Json* relative = json.find("relative_drift")) baseline.relative_drift = read_limit(*relative);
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
    Json json = Json::object({{"description", baseline.description}, {"drift", baseline.drift}});
    if (baseline.relative_drift) json.set("relative_drift", *baseline.relative_drift);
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
    if (tells_of_two_solvers(run.messages))
        throw refusal("was written by two different solvers", "Run it anew, or resume it with --vouch");
    if (!run.doubts.empty()) throw refusal("rests on a guess", join(run.doubts, " ").c_str());

    BaselineRun blessed{.name = run.name,
                        .case_name = run.case_name,
                        .curves = sampled_profiles(run),
                        .galileo = run.galileo,
                        .density_ratio = run.density_ratio,
                        .resolution = run.resolution,
                        .duration = run.duration,
                        .seed = run.seed,
                        .realizations = static_cast<double>(run.windows.size()),
                        .options = std::isnan(run.seed) ? Json() : masked_options(run.options)};
    const bool is_short = run.duration > 0;
    if (is_short) {
        const metrics::Curve* const samples = find_curve(run.curves, samples_name);
        if (samples == nullptr || samples->rows() == 0)
            throw refusal(
                fmt::format("was cut short of t = {:g}, or lacks curves/{}.csv", run.duration, samples_name),
                "Run it again");
        blessed.history = *samples;
    } else if (!run.has_settled() || run.own_verdict == reports::Verdict::inconclusive) {
        throw refusal("was cut short, or has not settled",
                      "Run it for longer, or with --duration to store its history");
    } else {
        blessed.regime = run.regime;
    }
    for (const auto& [name, value] : run.measured) {
        const metrics::Quantity& row = metrics::quantity_named(name);
        // A law of the flow is measured at an instant, which another run of an unsteady motion does not meet
        // again.
        const bool of_an_instant =
            row.needs_a_field() && !row.has_papers_error() && !run.measured.contains("u_pV");
        if (!has_drift(row) || of_an_instant || (is_short && (!row.needs_a_field() || !std::isfinite(value))))
            continue;
        if (!std::isfinite(value)) throw refusal("has no finite " + name, "Run it again");
        blessed.values[name] = value;
        if (run.uncertainty.contains(name) && std::isfinite(run.uncertainty.at(name)))
            blessed.uncertainty[name] = run.uncertainty.at(name);
    }
    return blessed;
}

}  // namespace spherebench::harness
