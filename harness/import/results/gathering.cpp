#include "spherebench/harness/import/results/gathering.hpp"

#include <algorithm>
#include <utility>

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/history/hints.hpp"
#include "spherebench/harness/import/results/run_past.hpp"
#include "spherebench/harness/launch/run_folder.hpp"
#include "spherebench/metrics/quantity.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

constexpr const char* snapshot_pattern = "snapshot-*.h5";

/// What is known of a history before it is read.
struct Known {
    Expectation expected;
    /// G or Re; NaN where neither the user nor a request states it.
    double inertia = NAN;
    /// If the harness asked for it. It is then in our format and units, unless a manifest says otherwise.
    std::optional<protocol::Request> request;
};

double choose_density_ratio(const Recording& recording, const Known& known) {
    const double of_case = known.expected.set_up.density_ratio();
    const double asked = known.request ? known.request->density_ratio : NAN;
    const double ratio = recording.options.density_ratio.value_or(known.request ? asked : of_case);
    for (const double other : {asked, known.expected.ratio_is_fixed ? of_case : NAN}) {
        if (!(std::abs(ratio / other - 1) > metrics::Quantity("G")->limit)) continue;
        throw InputError(
            "{}: its density ratio is {:.6g}, but the case has {:.6g}. Correct it, or use the case custom",
            recording.name, ratio, other);
    }
    return ratio;
}

bool is_as_requested(const Recording& recording, const Frame& frame) {
    const ImportOptions& options = recording.options;
    return options.history == protocol::history_name && options.columns.empty() && !frame.dimensional &&
           options.up == "z" && !options.inflow && !frame.counts_iterations && !options.time_step &&
           (recording.map.has(role::spin) || options.of_force);
}

struct Reading {
    Frame frame;
    /// In the paper's units, if --until cut the history short.
    std::optional<double> uncut_end;
};

Reading add_history(const std::vector<Path>& paths, ImportOptions options, const Known& known,
                    Evidence& evidence) {
    const Expectation& expected = known.expected;
    options.of_force = expected.set_up.is_held();
    Recording recording = read_history_at(paths, options);
    // A request says that the stream runs along z.
    if (options.of_force && known.request && options.history == protocol::history_name)
        recording.options.up_is_given = true;
    double ratio = NAN;
    Converted converted;
    // A conversion uses the rows up, and hints are tried on them in other ways.
    const Recording sample = sample_of(recording);
    if (options.of_force) {
        converted = convert_force(recording, known.inertia, expected.speed,
                                  known.request ? known.request->duration : 0);
        for (std::string& hint : explain_drag(sample, known.inertia, expected.speed))
            converted.hints.push_back(std::move(hint));
    } else {
        ratio = choose_density_ratio(recording, known);
        converted = convert_motion(recording, known.inertia, ratio);
        converted.hints = suggest_options(
            sample, converted, {known.inertia, ratio, expected.speed, expected.spin, expected.is_closed});
    }
    auto& [history, frame, time_unit, assumed, hints] = converted;

    // Two realizations are of one set-up if they agree to the digits that a user types.
    constexpr double same_set_up = 1e-3;
    if (evidence.histories.empty()) evidence.set_up = options.of_force ? SetUp{Held{}} : SetUp{};
    const SetUp::Parameter before = evidence.set_up.inertia();
    const double inertia = std::isnan(frame.inertia) ? known.inertia : frame.inertia;
    if (std::abs(inertia / before.value - 1) > same_set_up) {
        throw InputError("{}: has {} = {:.5g}, but the results before it have {:.5g}. Check each by itself",
                         recording.name, before.symbol, inertia, before.value);
    }
    if (std::isnan(inertia))
        assumed.back() += fmt::format(" {} is not checked; state it with {}.", before.symbol, before.flag);
    evidence.set_up = evidence.set_up.with(inertia, ratio);
    if (known.request) {
        evidence.set_up.domain = known.request->domain;
        if (Free* const sphere = std::get_if<Free>(&evidence.set_up.sphere))
            sphere->torque = known.request->torque;
        evidence.transient = std::max(evidence.transient, known.request->transient);
    }

    std::vector<std::string>& notes = evidence.notes;
    if (!known.request || !is_as_requested(recording, frame))
        notes.insert(notes.end(), assumed.begin(), assumed.end());
    notes.insert(notes.end(), recording.notes.begin(), recording.notes.end());
    notes.insert(notes.end(), hints.begin(), hints.end());
    std::ranges::copy_if(hints, std::back_inserter(evidence.hints),
                         [](const std::string& hint) { return hint.find(", give --") != hint.npos; });
    evidence.doubts.insert(evidence.doubts.end(), recording.doubts.begin(), recording.doubts.end());
    for (const std::string& unread : recording.map.lookalikes) {
        if (!expected.needs_speed_alone)
            evidence.doubts.push_back(fmt::format("{}: {}.", recording.name, unread));
    }
    for (const std::string& part : recording.left_out) add_once(evidence.left_out, part);
    evidence.has_sideways = evidence.has_sideways && recording.map.has_sideways();
    evidence.units.push_back({time_unit, frame.length});
    if (options.from) evidence.chosen_starts.push_back(*options.from / time_unit);
    evidence.histories.push_back(std::move(history));
    return {frame, recording.uncut_end ? std::optional(*recording.uncut_end / time_unit) : std::nullopt};
}

/// What the fingerprint of a run's folder, or beside a history, says of changes of the solver.
void add_past(const Path& path, Evidence& evidence) {
    if (path == "-") return;
    std::error_code ignored;
    const Path folder = is_directory(path, ignored) ? path : path.parent_path();
    if (exists(folder / fingerprint_name, ignored) && exists(folder / protocol::request_name, ignored))
        RunPast::read(Json::read(folder / fingerprint_name)).add_to(evidence, path.string());
}

}  // namespace

std::vector<Path> find_snapshots(const Path& folder) {
    return find_files(folder, snapshot_pattern);
}

std::vector<Path> find_fields(const Path& folder, const ImportOptions& options) {
    return options.field.empty() ? find_snapshots(folder) : find_files(folder, options.field);
}

void require_whole_duration(const metrics::History& history, const protocol::Request& request,
                            const Path& folder, std::optional<double> uncut_end) {
    const double duration = request.duration;
    // The last row may lie a whole spacing before the end, and a solver's unit of time may be slightly off.
    const double end = uncut_end.value_or(history.span().end);
    const double spacing = longest_gap(history, history.tail(history.span().length() / 10));
    constexpr double rows_short = 1.5, clock_error = 0.02;
    if (request.domain.closed || end + rows_short * spacing >= (1 - clock_error) * duration) return;
    throw UnfinishedRun(fmt::format(
        "{}: the history ends at t = {:.4g}, but {:g} was asked for. A solver must not exit with 0 "
        "before that; look for a limit on its steps or its time, or for another unit of time.",
        folder.string(), end, duration));
}

void add_solver_results(const Path& folder, const ImportOptions& options, bool field_promised,
                        const Expectation& expected, Evidence& evidence) {
    const Path history = folder / options.history;
    if (!options.join && !exists(history)) throw InputError("{} is missing", history.string());
    const protocol::Request request = protocol::read_request(folder / protocol::request_name);
    const Frame frame =
        add_history({folder}, options, {expected, SetUp::of(request).inertia().value, request}, evidence)
            .frame;
    if (!field_promised) return;
    const std::vector<Path> fields = find_fields(folder, options);
    if (fields.empty()) {
        throw InputError(
            R"({} is missing. If it writes no field, say "provides": ["history"] in its manifest)",
            (folder / (options.field.empty() ? protocol::snapshot_name(0) : options.field)).string());
    }
    add_fields(fields, options.fields, frame, evidence, request.snapshot_times);
}

void add_existing_results(const Results& results, const Expectation& expected, double inertia,
                          Evidence& evidence) {
    const std::string name = results.path.string();
    const bool is_folder = name != "-" && is_directory(results.path);
    // Good data are no evidence if the solver that wrote them then failed.
    if (const std::string state = is_folder ? RunFolder(name).unfinished_state() : ""; !state.empty()) {
        throw UnfinishedRun(
            fmt::format("{}: the solver did not end well; its state is \"{}\". Finish the run, or give its "
                        "history file to judge what there is.",
                        (results.path / status_name).string(), state));
    }
    std::vector<Path> snapshots = is_folder ? find_snapshots(name) : std::vector<Path>();
    const std::optional<protocol::Request> asked = is_folder ? RunFolder(name).request() : std::nullopt;
    if (asked && asked->is_fixed() != expected.set_up.is_held())
        throw InputError("{}: is a run of the case {}, which is of another kind. Give that to --case", name,
                         asked->case_name);
    // A plugin may write its fields in a format of its own.
    std::vector<Path> fields = results.fields;
    const bool wants_fields = asked && !asked->snapshot_times.empty();
    const bool reads_own_fields = wants_fields && fields.empty() && !results.options.field.empty();
    if (reads_own_fields) {
        fields = find_fields(name, results.options);
        snapshots.clear();
    }
    if (wants_fields && snapshots.empty() && fields.empty()) {
        throw UnfinishedRun(
            fmt::format("{}: its request asks for a field, but it holds no snapshot. Give one with "
                        "--field, or give the history file to judge that alone.",
                        name));
    }
    const Known known{expected, asked ? SetUp::of(*asked).inertia().value : inertia, asked};
    std::vector<Path> paths = results.earlier_paths;
    paths.push_back(results.path);
    add_past(results.path, evidence);
    const Reading reading = add_history(paths, results.options, known, evidence);
    if (reading.uncut_end && (reads_own_fields || !snapshots.empty())) {
        snapshots.clear();
        fields = results.fields;
        evidence.notes.emplace_back(
            "With --until, the folder's snapshots are left out. Give those that fit with --field.");
    }
    if (asked) require_whole_duration(evidence.histories.back(), *asked, results.path, reading.uncut_end);
    for (const Path& snapshot : snapshots) {
        evidence.fields.push_back(field_in(snapshot));
        evidence.fields.back().realization = evidence.histories.size() - 1;
    }
    add_fields(fields, results.options.fields, reading.frame, evidence,
               reads_own_fields ? asked->snapshot_times : std::vector<double>());
}

}  // namespace spherebench::harness
