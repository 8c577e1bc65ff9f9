#pragma once

#include <map>

#include "spherebench/harness/import/history/log_line.hpp"

namespace spherebench::harness {

/// Splits one line of a log after another, and names its values with the help of the lines above: the last
/// header of its width, a label in the line before, or the heading of its section.
class LogSplitter {
public:
    explicit LogSplitter(char decimal) : decimal_(decimal) {}

    std::vector<LogField> operator()(std::string_view line);

private:
    enum class Section { plain, quoted, forces, moments };

    void keep_header(const std::vector<LogField>& fields);
    void open_section(const std::string& heading);
    void name_by_section(std::vector<LogField>& fields, std::size_t indent);

    char decimal_;
    std::map<std::size_t, std::vector<std::string>> headers_;
    /// The line before, if it holds no value.
    std::string label_;
    Section section_ = Section::plain;
    /// Of the section's first line of values.
    std::optional<std::size_t> indent_;
};

}  // namespace spherebench::harness
