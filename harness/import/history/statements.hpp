#pragma once

#include <map>
#include <string>
#include <string_view>

#include "spherebench/harness/import/common/columns.hpp"

namespace spherebench::harness {

struct Recording;

/// What a file says beside the values that are read, and which may contradict them: its residuals, whether it
/// converged, and its Re. Only the last word on each counts, since a sound run may start badly.
class Statements {
public:
    explicit Statements(Recording& recording) : recording_(recording) {}

    /// Whether the values of such a column say anything.
    static bool is_telling(const Column& column);
    /// Each is called before the row of its line is added.
    void mind_value(const Column& column, std::string_view text, std::size_t line);
    void mind_text(std::string_view text, std::size_t line);
    /// Adds the doubts and the stated Re to the recording.
    void finish();

private:
    bool is_past(std::size_t rows_after) const;

    Recording& recording_;
    /// By name, the phrases for values that speak against the result.
    std::map<std::string, std::string> against_;
    /// The last line that tells of a failure, and how many rows came before it.
    std::string failure_;
    std::size_t rows_before_failure_ = 0;
};

/// Whether the words before a value in a title name the run's Re, as "Flow past a sphere, Re" does.
bool ends_with_reynolds(const std::string& phrase);

}  // namespace spherebench::harness
