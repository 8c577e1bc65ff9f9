#pragma once

#include <array>
#include <string>
#include <vector>

#include "spherebench/harness/import/common/columns.hpp"
#include "spherebench/metrics/history.hpp"

namespace spherebench::harness {

/// A history as its file has it: in the code's own units and axes.
struct Recording {
    /// The file's, for messages.
    std::string name;
    metrics::History rows;
    ColumnMap map;
    /// The user's, and what the file says of itself.
    ImportOptions options;
    std::string format;
    /// What was dropped or assumed, as sentences.
    std::vector<std::string> notes;
};

/// The numbers of one row, by their roles.
using Row = std::array<double, role::id>;

/// Adds rows to a recording. Where a restart overlaps, the later rows win.
class Recorder {
public:
    explicit Recorder(Recording& recording) : recording_(recording) {}

    void add(const Row& row);
    /// Whether the row is the chosen particle's. Throws InputError at a second one, if none was chosen.
    bool is_wanted(std::string_view id, double time);
    /// Notes what was dropped. Throws InputError if no row is left, or their times run backwards.
    void finish();

private:
    Recording& recording_;
    std::size_t added_ = 0;
    std::size_t restarts_ = 0;
    std::size_t repeats_ = 0;
    std::string last_id_;
};

}  // namespace spherebench::harness
