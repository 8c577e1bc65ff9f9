#include "spherebench/harness/import/history/log_splitter.hpp"

#include <algorithm>
#include <utility>

#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/harness/import/common/columns.hpp"
#include "spherebench/harness/import/common/usual_names.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {

std::vector<LogField> LogSplitter::operator()(std::string_view line) {
    const std::size_t mark = comment_mark(line, blanks);
    const std::string text = plain_text(line.substr(mark));
    std::vector<LogField> fields = split_log_line(text, decimal_);
    const std::string label = std::exchange(label_, {});
    const auto is_usual = [](const LogField& field) { return is_usual_name(Column(field.text).key); };
    const auto is_value = [](const LogField& field) { return field.number || field.is_tied; };
    if (std::ranges::none_of(fields, is_value)) {
        if (std::ranges::any_of(fields, is_usual)) keep_header(fields);
        open_section(mark > 0 ? "" : text);
        label_ = text;
        return {};
    }
    // A comment may give the time of a block. Any other value in it has been struck out.
    if (mark > 0) {
        std::erase_if(fields,
                      [](const LogField& field) { return !is_time_or_count(Column(field.name).key); });
        return fields;
    }
    const auto is_named = [](const LogField& field) { return !field.name.empty(); };
    const auto numbers = std::ranges::count_if(fields, is_value);
    if (!label.empty() && std::ranges::none_of(fields, is_named)) {
        const std::string key = Column(label).key;
        if (numbers == 3 ? is_usual_component(key + "x") || usual::is_among(usual::forces(), key + "x")
                         : numbers == 1 && label.find(':') != label.npos && is_usual_name(key))
            return split_log_line(label + " " + text, decimal_);
    }
    const auto header = headers_.find(fields.size());
    const auto has_usual_name = [](const LogField& field) { return is_usual_name(Column(field.name).key); };
    if (header != headers_.end() && std::ranges::none_of(fields, &LogField::is_tied) &&
        std::ranges::none_of(fields, has_usual_name)) {
        for (std::size_t i = 0; i < fields.size(); ++i) fields[i].name = header->second[i];
    }
    name_by_section(fields, line.find_first_not_of(" \t"));
    return fields;
}

void LogSplitter::keep_header(const std::vector<LogField>& fields) {
    std::vector<std::string> names;
    for (const LogField& field : fields) {
        if (!names.empty() && field.text.find_first_of("([") == 0) {
            names.back() += " " + field.text;
        } else if (!field.text.empty()) {
            names.emplace_back(bare(field.text));
        }
    }
    headers_[names.size()] = names;
}

void LogSplitter::open_section(const std::string& heading) {
    // A rule may underline a heading.
    if (!trim(heading).empty() && simplified(heading).empty() && !indent_) return;
    Cells words;
    split_cells(heading, any_separator, words);
    const auto has = [&](const usual::Names& names) {
        return std::ranges::any_of(words,
                                   [&](std::string_view word) { return contains(names, simplified(word)); });
    };
    const bool is_heading = trim(heading).ends_with(':') || words.size() <= 2;
    section_ = is_heading && has(usual::quotations)              ? Section::quoted
               : has({"moment", "moments", "torque", "torques"}) ? Section::moments
               : has({"force", "forces"})                        ? Section::forces
                                                                 : Section::plain;
    indent_.reset();
}

/// OpenFOAM lists "Total", "Pressure" and "Viscous" under "Sum of forces", and again under "Sum of moments".
void LogSplitter::name_by_section(std::vector<LogField>& fields, std::size_t indent) {
    if (section_ == Section::plain) return;
    if (!indent_) indent_ = indent;
    const auto is_time = [](const LogField& field) { return is_time_or_count(Column(field.name).key); };
    if (indent < indent_ || std::ranges::any_of(fields, is_time)) section_ = Section::plain;
    for (LogField& field : fields) {
        const std::size_t end = std::min(field.name.find('_'), field.name.size());
        const std::string stem = lower_case(field.name.substr(0, end));
        if (section_ == Section::quoted) mark_as_quoted(field);
        if (section_ == Section::forces && stem == "total") field.name.insert(end, "_force");
        if (section_ == Section::moments && contains({"total", "pressure", "viscous", "porous"}, stem))
            field.name.insert(0, "moment_");
    }
}

}  // namespace spherebench::harness
