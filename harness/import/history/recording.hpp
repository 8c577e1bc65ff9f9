#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "spherebench/harness/import/common/columns.hpp"
#include "spherebench/harness/import/history/divergences.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {

/// How to read a file that is one of several. By default it is the whole history.
struct Part {
    /// Gives the columns their roles, in place of match_columns().
    std::function<ColumnMap(const std::vector<Column>&, const ImportOptions&)> choose;
    /// Of all its rows, if no column has it.
    double time = NAN;
    /// Whether its first row is enough.
    bool is_glance = false;
    /// No column has the time, so the rows are counted from 1.
    bool counts_rows = false;

    ColumnMap match(const std::vector<Column>& columns, const ImportOptions& options) const {
        return choose ? choose(columns, options) : match_columns(columns, options);
    }
};

/// A file holds a header at most, as when a solver stops before its first row.
class EmptyHistory : public InputError {
public:
    using InputError::InputError;
};

/// What a file says of the coefficients that it holds, in its own units and axes.
struct CoefficientBasis {
    double speed = NAN;
    double length = NAN;
    double area = NAN;
    /// Of the lift, the side force and the drag.
    std::array<metrics::Vec3, 3> directions;
};

/// A history as its file has it: in the code's own units and axes.
struct Recording {
    /// The file's, for messages.
    std::string name;
    RawRows rows;
    ColumnMap map;
    /// The user's, and what the file says of itself.
    ImportOptions options;
    std::string format;
    /// What was dropped or assumed, as sentences.
    std::vector<std::string> notes;
    /// What keeps the run from passing, as sentences that give the remedy.
    std::vector<std::string> doubts;
    Part part;
    /// About how many lines the file has; zero if that is not known.
    std::size_t expected_lines = 0;
    /// What --from and --until leave out, as phrases.
    std::vector<std::string> left_out;
    /// The last time in the file, if --until cut the rows short.
    std::optional<double> uncut_end;
    std::optional<CoefficientBasis> basis;
    /// The Re of a fixed sphere, if the file states one.
    double stated_reynolds = NAN;
    /// Its forces are OpenFOAM's, whose pressure is kinematic.
    bool is_from_openfoam = false;
    /// Its forces are those on the fluid, over the density.
    bool has_force_on_fluid = false;
    /// If each row has the time at which its step began: the steps from one row to the next.
    std::optional<double> steps_between_rows;
};

/// The format of a text whose values have names, but no fixed places.
inline constexpr const char* log_format = "a log";

/// The numbers of one row, by their roles.
using Row = std::array<double, role::id>;

/// With zeros for what the history lacks.
Row row_of(const RawRows& history, std::size_t row);

/// Adds rows to a recording. Where a restart overlaps, the later rows win.
class Recorder {
public:
    explicit Recorder(Recording& recording) : recording_(recording) {}

    /// `replaced` tells of the file whose rows this one may replace, if that is another file.
    void add(Row row, const std::optional<Divergences::Source>& replaced = {});
    /// Minds a line of text among the rows, which may tell of a divergence.
    void skip_text(std::string_view text, std::size_t line);
    /// Whether the row is the chosen particle's. Throws InputError at a second one, if none was chosen.
    /// Without a column of ids, the rows of each time count from 0.
    bool is_wanted(std::string_view id, double time);
    /// Whether the rows so far reach the options' `until`.
    bool is_past_end() const;
    /// Notes what was dropped. Throws InputError if no row is left, or their times run backwards.
    void finish();

private:
    /// Sums of the changes in position and in velocity from one row to the next.
    struct Changes {
        std::size_t count = 0;
        double position = 0;
        double velocity = 0;
    };

    void compare_with_last(const Row& row);
    bool holds_several_particles() const;

    Recording& recording_;
    std::size_t added_ = 0;
    std::size_t restarts_ = 0;
    std::size_t repeats_ = 0;
    std::string last_id_;
    /// The first line since the last row that tells of a crash.
    std::string crash_;
    double last_time_ = NAN;
    std::size_t place_ = 0;
    Divergences divergences_;
    Changes within_a_time_;
    Changes between_times_;
};

}  // namespace spherebench::harness
