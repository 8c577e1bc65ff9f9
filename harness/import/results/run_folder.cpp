#include "spherebench/harness/import/results/run_folder.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/history/force_conversion.hpp"
#include "spherebench/harness/import/history/header_units.hpp"
#include "spherebench/harness/import/history/hints.hpp"
#include "spherebench/harness/import/results/history_files.hpp"
#include "spherebench/harness/import/results/run_past.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

constexpr const char* snapshot_pattern = "snapshot-*.h5";

/// What is known of a history before it is read.
struct Known {
    Expectation expected;
    /// NaN where neither the user nor a request states them.
    double galileo = NAN;
    double density_ratio = NAN;
    /// The harness asked for it, in its own format and units unless a manifest says otherwise.
    bool requested = false;
    double duration = 0;
};

double choose_density_ratio(const Recording& recording, const Known& known) {
    const double of_case = known.expected.density_ratio;
    const double usual = std::isnan(known.density_ratio) ? of_case : known.density_ratio;
    const double ratio = recording.options.density_ratio.value_or(usual);
    for (const double other : {known.density_ratio, known.expected.ratio_is_fixed ? of_case : NAN}) {
        if (!(std::abs(ratio / other - 1) > 0.015)) continue;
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
    double density_ratio = NAN;
    /// In the paper's units, if --until cut the history short.
    std::optional<double> uncut_end;
    double time_unit = 1;
};

/// Converts a free sphere's rows, and returns what was assumed and the hints.
std::array<std::vector<std::string>, 2> convert_motion(Recording& recording, const Known& known,
                                                       Reading& reading) {
    reading.density_ratio = choose_density_ratio(recording, known);
    reading.frame = choose_frame(recording, known.galileo, reading.density_ratio);
    require_readable_units(recording, reading.frame);
    reading.time_unit = time_unit_in_file(recording, reading.frame);
    return {convert(recording, reading.frame, reading.density_ratio),
            suggest_options(recording, reading.frame, known.expected.typical)};
}

std::array<std::vector<std::string>, 2> convert_load(Recording& recording, const Known& known,
                                                     Reading& reading) {
    const metrics::Quantities& typical = known.expected.typical;
    // A request says that the stream runs along z.
    if (known.requested && recording.options.history == protocol::history_name)
        recording.options.up_is_given = true;
    ConvertedForce force = convert_force(recording, known.galileo,
                                         typical.contains("C_D") ? typical.at("C_D") : NAN, known.duration);
    reading.frame = force.frame;
    reading.time_unit = force.time_unit;
    return {std::move(force.assumed), std::move(force.hints)};
}

Reading add_history(const std::vector<Path>& paths, ImportOptions options, const Known& known,
                    Evidence& evidence) {
    const bool is_fixed = evidence.is_fixed = options.of_force = known.expected.is_fixed;
    Recording recording = read_history_at(paths, options);
    Reading reading;
    auto [assumed, hints] = (is_fixed ? convert_load : convert_motion)(recording, known, reading);

    const double galileo = std::isnan(reading.frame.galileo) ? known.galileo : reading.frame.galileo;
    const char* const symbol = is_fixed ? "Re" : "G";
    if (!evidence.histories.empty() && std::abs(galileo / evidence.galileo - 1) > 1e-3) {
        throw InputError("{}: has {} = {:.5g}, but the results before it have {:.5g}. Check each by itself",
                         recording.name, symbol, galileo, evidence.galileo);
    }
    if (std::isnan(galileo)) {
        assumed.back() +=
            fmt::format(" {} is not checked; state it with --{}.", symbol, is_fixed ? "reynolds" : "galileo");
    } else {
        evidence.galileo = galileo;
    }

    std::vector<std::string>& notes = evidence.notes;
    if (!known.requested || !is_as_requested(recording, reading.frame))
        notes.insert(notes.end(), assumed.begin(), assumed.end());
    notes.insert(notes.end(), recording.notes.begin(), recording.notes.end());
    notes.insert(notes.end(), hints.begin(), hints.end());
    evidence.doubts.insert(evidence.doubts.end(), recording.doubts.begin(), recording.doubts.end());
    for (const std::string& unread : recording.map.lookalikes) {
        if (!known.expected.needs_speed_alone)
            evidence.doubts.push_back(fmt::format("{}: {}.", recording.name, unread));
    }
    for (const std::string& part : recording.left_out) {
        if (!contains(evidence.left_out, part)) evidence.left_out.push_back(part);
    }
    evidence.has_sideways = evidence.has_sideways && recording.map.has_sideways();
    evidence.time_unit = reading.time_unit;
    evidence.histories.push_back(std::move(recording.rows));
    if (recording.uncut_end) reading.uncut_end = *recording.uncut_end / evidence.time_unit;
    return reading;
}

/// Good data are no evidence if the solver that wrote them then failed.
void require_finished(const Path& folder) {
    // A job of ours must say that it finished. Other folders need no status.
    const bool is_job = exists(folder / "job.json") && exists(folder / protocol::request_name);
    const Json status = exists(folder / "status.json") ? Json::read(folder / "status.json") : Json::object();
    const std::string state = status.string_or("state", is_job ? "unknown" : "finished");
    if (state == "finished" && status.number_or("exit_status", 0) == 0 && status.number_or("signal", 0) == 0)
        return;
    throw UnfinishedRun(
        fmt::format("{}: the solver did not end well; its state is \"{}\". Finish the run, or give its "
                    "history file to judge "
                    "what there is.",
                    (folder / "status.json").string(), state));
}

/// What the fingerprint of a run's folder, or beside a history, says of changes of the solver.
void add_past(const Path& path, Evidence& evidence) {
    if (path == "-") return;
    std::error_code ignored;
    const Path folder = is_directory(path, ignored) ? path : path.parent_path();
    if (exists(folder / fingerprint_name, ignored) && exists(folder / protocol::request_name, ignored))
        RunPast::read(Json::read(folder / fingerprint_name)).add_to(evidence, path.string());
}

void note_request(const protocol::Request& request, Evidence& evidence) {
    evidence.domain = request.domain;
    evidence.transient = std::max(evidence.transient, request.transient);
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
    if (request.domain.closed || end + 1.5 * spacing >= 0.98 * duration) return;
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
    note_request(request, evidence);
    ImportOptions filled = options;
    if (options.diameter_is_resolution) filled.diameter = request.resolution;
    const Known known{expected, request.galileo, request.density_ratio, true, request.duration};
    const Frame frame = add_history({folder}, filled, known, evidence).frame;
    if (!field_promised) return;
    const std::vector<Path> fields = find_fields(folder, options);
    if (fields.empty()) {
        throw InputError(
            R"({} is missing. If it writes no field, say "provides": ["history"] in its manifest)",
            (folder / (options.field.empty() ? protocol::snapshot_name(0) : options.field)).string());
    }
    add_fields(fields, options.fields, frame, evidence, request.snapshot_times);
}

double add_existing_results(const Results& results, const Expectation& expected, double galileo,
                            Evidence& evidence) {
    Known known{expected, galileo};
    std::vector<Path> snapshots;
    std::optional<protocol::Request> asked;
    if (results.path != "-" && is_directory(results.path)) {
        require_finished(results.path);
        snapshots = find_snapshots(results.path);
        if (exists(results.path / protocol::request_name)) {
            const protocol::Request request = protocol::read_request(results.path / protocol::request_name);
            known = {expected, request.galileo, request.density_ratio, true, request.duration};
            asked = request;
            note_request(request, evidence);
            if (request.is_fixed() != expected.is_fixed)
                throw InputError("{}: is a run of the case {}, which is of another kind. Give that to --case",
                                 results.path.string(), request.case_name);
            if (!request.snapshot_times.empty() && snapshots.empty() && results.fields.empty()) {
                throw UnfinishedRun(
                    fmt::format("{}: its request asks for a field, but it holds no snapshot. Give one with "
                                "--field, or give the "
                                "history file to judge that alone.",
                                results.path.string()));
            }
        }
    }
    std::vector<Path> paths = results.earlier_paths;
    paths.push_back(results.path);
    add_past(results.path, evidence);
    const Reading reading = add_history(paths, results.options, known, evidence);
    if (reading.uncut_end && !std::exchange(snapshots, {}).empty())
        evidence.notes.emplace_back(
            "With --until, the folder's snapshots are left out. Give those that fit with --field.");
    if (asked) require_whole_duration(evidence.histories.back(), *asked, results.path, reading.uncut_end);
    for (const Path& snapshot : snapshots) {
        evidence.fields.push_back(field_in(snapshot));
        evidence.fields.back().realization = evidence.histories.size() - 1;
    }
    add_fields(results.fields, results.options.fields, reading.frame, evidence);
    return reading.density_ratio;
}

}  // namespace spherebench::harness
