#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// One line of a log, in which words stand among the numbers: "step 5 time=0.5 Linear velocity: (0 0 -1)".
namespace spherebench::harness {

/// What stands between two blanks, commas, semicolons or bars. "time=0.5" is one field.
struct LogField {
    /// Without its key, its brackets and its unit.
    std::string text;
    std::optional<double> number;
    /// What the words before a value call it. Empty for a word, and for a number that has no name.
    std::string name;
    std::string unit;
    /// An equals sign or a colon ties it to its name, so it is a value even if it is no number.
    bool is_tied = false;
};

/// `decimal` is '.' or ','.
std::vector<LogField> split_log_line(std::string_view line, char decimal);

/// Renames a value that is quoted from elsewhere, so that it is not taken for the solver's own.
void mark_as_quoted(LogField& field);

bool is_time_or_count(const std::string& key);

/// The decimal mark of these lines.
char decimal_mark_of_log(const std::vector<std::string>& lines);

}  // namespace spherebench::harness
