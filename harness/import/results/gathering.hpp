#pragma once

#include <stdexcept>
#include "spherebench/harness/import/history/recording.hpp"

#include "spherebench/harness/import/field/fields.hpp"
#include "spherebench/harness/import/results/flags.hpp"

namespace spherebench::harness {

/// What a case leads a reader to expect. It can refuse a file or suggest an option, and changes no value.
struct Expectation {
    SetUp set_up;
    /// Whether a file with another density ratio is of another case.
    bool ratio_is_fixed = false;
    /// The usual u_pV or C_D, and omega_pH.
    double speed = NAN;
    double spin = NAN;
    /// Whether the case judges the vertical speed alone, so that no other column is missed.
    bool needs_speed_alone = false;
    /// The sphere is in a closed vessel, which has no inflow.
    bool is_closed = false;
};

/// The folder's snapshot-NNNN.h5, by number.
std::vector<Path> find_snapshots(const Path& folder);

/// The fields that a solver wrote into its folder, in the order of their names.
std::vector<Path> find_fields(const Path& folder, const ImportOptions& options);

/// Adds what a solver wrote into its folder. Throws InputError if that is less than it promised, or
/// unreadable.
void add_solver_results(const Path& folder, const ImportOptions& options, bool field_promised,
                        const Expectation& expected, Evidence& evidence);

/// A run's folder says that its solver did not finish, or lacks what was asked of it.
class UnfinishedRun : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Throws UnfinishedRun if the history ends well before the duration that was asked of the run in `folder`.
/// In a tank it may end at the floor.
void require_whole_duration(const metrics::History& history, const protocol::Request& request,
                            const Path& folder, std::optional<double> uncut_end = {});

/// Results that a user offers as one realization.
struct Results {
    /// A history file, or the folder of a run.
    Path path;
    ImportOptions options;
    /// Besides those in the folder.
    std::vector<Path> fields;
    /// The rest of the history, if the options say to join it.
    std::vector<Path> earlier_paths;
};

/// Adds the results to the evidence. `inertia` is the G or Re that the user states, or NaN.
/// Throws UnfinishedRun, or InputError.
void add_existing_results(const Results& results, const Expectation& expected, double inertia,
                          Evidence& evidence);

/// Reads the one history that the paths hold, within the span of time that the options choose. Each path is a
/// file or a folder, and there are several only if the options say to join them.
Recording read_history_at(const std::vector<Path>& paths, const ImportOptions& options);

}  // namespace spherebench::harness
