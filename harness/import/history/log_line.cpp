#include "spherebench/harness/import/history/log_line.hpp"

#include <algorithm>
#include <cctype>

#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/harness/import/common/columns.hpp"
#include "spherebench/harness/import/common/lookalikes.hpp"
#include "spherebench/harness/import/common/usual_names.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

using Words = std::vector<std::string>;

bool is_between_digits(std::string_view text, std::size_t at) {
    const auto is_digit = [&](std::size_t i) {
        return std::isdigit(static_cast<unsigned char>(text[i])) != 0;
    };
    return at > 0 && at + 1 < text.size() && is_digit(at - 1) && is_digit(at + 1);
}

bool starts_with_letter(std::string_view text) {
    const auto first = static_cast<unsigned char>(text.empty() ? ' ' : text.front());
    return std::isalpha(first) != 0 || first >= 0x80;
}

std::vector<std::string_view> split_fields(std::string_view line, char decimal) {
    std::vector<std::string_view> fields;
    for (std::size_t start = 0, at = 0; at <= line.size(); ++at) {
        const char c = at < line.size() ? line[at] : ' ';
        const bool divides = c == ' ' || c == '\t' || c == ';' || c == '|' ||
                             (c == ',' && !(decimal == ',' && is_between_digits(line, at)));
        if (!divides) continue;
        if (at > start) fields.push_back(line.substr(start, at - start));
        start = at + 1;
    }
    return fields;
}

std::string_view without(std::string_view text, std::string_view front, std::string_view back) {
    text.remove_prefix(std::min(text.find_first_not_of(front), text.size()));
    return text.substr(0, text.find_last_not_of(back) + 1);
}

/// The place of the sign that ties a value to its name, or npos. That in "Cd(Re=100)" belongs to the name.
std::size_t find_sign(std::string_view text) {
    const std::size_t open = text.find_first_of("([=:"), close = text.find_first_of(")]");
    const bool has_argument = open > 0 && close != text.npos && open < close && text[open] == '(';
    const std::size_t from = has_argument ? close : 0;
    if (const std::size_t equals = text.find('=', from); equals != text.npos) return equals;
    return text.find(':', from) != text.npos ? text.rfind(':') : text.npos;
}

/// Reads the field's text as a number. One that is tied to a name may have its unit attached, as in "0.5s".
void read_value(LogField& field, char decimal) {
    const std::string_view text = without(field.text, "([{\"'", ")]}\"':");
    field.number = read_number(text, decimal);
    if (!field.number) field.number = read_number(field.text, decimal);
    const std::size_t end = text.find_last_of("0123456789") + 1;
    const std::string_view rest = text.substr(end);
    if (!field.number && field.is_tied && starts_with_letter(rest)) {
        field.number = read_number(text.substr(0, end), decimal);
        if (field.number) field.unit = rest;
    }
    if (field.number) field.text = std::string(text.substr(0, text.size() - field.unit.size()));
}

/// The words that name a value. A key that touches its value, as in "solver time=5", is one word, unless the
/// word before it changes its meaning.
std::string name_from(Words words, bool touches) {
    constexpr std::size_t most_words = 5;
    std::erase_if(words, [&](const std::string& word) {
        return contains({"at", "the", "and", "is", "current", "info", "computed", "calculated", "simulated"},
                        lower_case(word));
    });
    if (words.size() > most_words) words.erase(words.begin(), words.end() - most_words);
    const auto is_usual = [](const std::string& name) {
        return is_usual_name(Column(name).key) || is_usual_name(Column(name).key + "x");
    };
    while (words.size() > 1 && !is_usual(join(words, " "))) {
        const std::string first = lower_case(words.front());
        const bool qualifies = contains(
            {"wall",     "cpu",    "clock", "elapsed", "execution", "remaining", "real",      "end",
             "max",      "min",    "mean",  "average", "rms",       "ref",       "reference", "expected",
             "exact",    "target", "fluid", "inlet",   "angular",   "pressure",  "viscous",   "friction",
             "residual", "error",  "delta", "cell",    "grid",      "local"},
            first);
        if (qualifies || !(touches || contains({"sphere", "particle", "body", "total"}, first))) break;
        words.erase(words.begin());
    }
    return join(words, " ");
}

/// Names the numbers that follow one name: three are a vector's components, unless it is that of a scalar.
void name_run(std::vector<LogField>& fields, std::size_t first, std::size_t end) {
    const Column column(fields[first].name);
    // Nek5000 writes its Courant number as "C=", and two wall clocks after it.
    const bool is_scalar = is_coefficient(column) || column.key == "c" || is_time_or_count(column.key) ||
                           contains(usual::ids, column.key) || contains(usual::reynolds, column.key);
    const std::size_t unit = column.marks_unit ? column.name.find_first_of("([") : std::string::npos;
    for (std::size_t i = first; i < end; ++i) {
        const bool is_vector = end - first == 3 && !is_scalar;
        if (!is_vector && i == first) continue;
        fields[i].name = column.name;
        fields[i].name.insert(
            std::min(unit, column.name.size()),
            is_vector ? std::string("_") + "xyz"[i - first] : "_no" + std::to_string(i - first + 1));
        if (is_vector) fields[i].unit = fields[end - 1].unit, fields[i].is_tied = fields[first].is_tied;
    }
}

/// In "Cd = 0.5 (pressure) + 0.6", calls the further terms "Cd_plus1" and so on.
void name_terms(const std::vector<std::string_view>& texts, std::vector<LogField>& fields) {
    std::string name;
    int terms = 0;
    for (std::size_t i = 0; i < fields.size(); ++i) {
        if (!fields[i].name.empty()) {
            name = fields[i].name.substr(0, fields[i].name.find_first_of("(["));
            terms = 0;
        } else if (!name.empty() && fields[i].number && texts[i - 1] == "+") {
            fields[i].name = name + "_plus" + std::to_string(++terms);
        }
    }
}

/// Whether a word after a number is its unit, and not the name of the next number.
bool is_unit_word(std::string_view word, std::string_view next, char decimal) {
    if (word.find_first_of("=:") != word.npos || next.find_first_of("=:") == 0) return false;
    const std::string_view inner = without(word, "([", ")]");
    if (!starts_with_letter(inner) && !inner.starts_with("1/")) return false;
    if (word.front() == '[' || word.front() == '(')
        return is_unit(simplified_unit(inner)) || inner.find('/') != inner.npos;
    return (is_unit(simplified_unit(word)) || word.find('/') != word.npos) && !read_number(next, decimal);
}

/// Whether the word is a remark between a name and its sign, as in "Cd (total) = 1.1".
bool ends_name(std::string_view word, std::string_view next) {
    return word.find_first_of("([") == 0 && (word.ends_with(')') || word.ends_with(']')) &&
           next.find_first_of("=:") == 0;
}

/// Renames the values that the line quotes from elsewhere. A word such as "reference" holds for the next
/// value, and as a heading for all up to a closing bracket or a word such as "computed". In brackets that
/// hold no value, it holds for the value before them.
void mark_quotations(const std::vector<std::string_view>& texts, std::vector<LogField>& fields) {
    bool is_quoted = false, is_heading = false, is_remark = false;
    LogField* last = nullptr;
    for (std::size_t i = 0; i < fields.size(); ++i) {
        const std::string_view text = texts[i];
        const std::string word = simplified(text.substr(0, text.find_first_of("=:")));
        if (text.find_first_of("([") == 0) is_remark = i > 0 && last == &fields[i - 1];
        if (contains(usual::quotations, word) || text == "al.") is_quoted = true;
        if (contains({"computed", "calculated", "simulated", "result", "present", "got"}, word))
            is_quoted = is_heading = false;
        const bool is_year = fields[i].number >= 1850.0 && fields[i].text.size() == 4;
        if (fields[i].number && !(is_quoted && is_year)) {
            if (is_quoted) mark_as_quoted(fields[i]);
            last = &fields[i];
            is_quoted = is_heading;
            is_remark = false;
        } else if (is_quoted && text.ends_with(':') && i + 1 < fields.size() &&
                   starts_with_letter(texts[i + 1])) {
            is_heading = true;
        }
        if (!text.ends_with(')') && !text.ends_with(']')) continue;
        if (is_remark && is_quoted && last != nullptr) mark_as_quoted(*last);
        if (is_remark || last == &fields[i]) is_quoted = is_heading = false;
        is_remark = false;
    }
}

}  // namespace

void mark_as_quoted(LogField& field) {
    const std::string key = Column(field.name).key;
    if (!key.empty() && !key.starts_with("reference") && !is_time_or_count(key))
        field.name.insert(0, "reference ");
}

bool is_time_or_count(const std::string& key) {
    return contains(usual::times, key) || contains(usual::steps, key) || contains(usual::iterations, key);
}

std::vector<LogField> split_log_line(std::string_view line, char decimal) {
    const std::vector<std::string_view> texts = split_fields(line, decimal);
    std::vector<LogField> fields(texts.size());
    Words words;
    bool has_sign = false, touches = false;
    for (std::size_t i = 0; i < texts.size(); ++i) {
        LogField& field = fields[i];
        std::string_view text = texts[i];
        const std::size_t sign = find_sign(text);
        const std::string_view key = without(text.substr(0, sign), "{\"'", "\"'");
        const bool is_unit_of_key =
            !words.empty() && key.find_first_of("([") == 0 && key.find_first_of(")]") != key.npos;
        if (sign != text.npos &&
            (key.empty() || is_unit_of_key || starts_with_letter(without(key, "([", "")))) {
            // Of "forces: time: 5", the first word is a heading.
            if (has_sign && !key.empty()) words.clear();
            if (!key.empty())
                words.emplace_back(is_unit_of_key ? key : without(key.substr(key.rfind(':') + 1), "([", ""));
            has_sign = !words.empty();
            touches = !key.empty() && !is_unit_of_key && text[sign] == '=';
            text.remove_prefix(sign + 1);
        }
        if (without(text, "([{", ")]}").empty()) continue;
        const bool stands_alone = text.size() == texts[i].size();
        field = {.text = std::string(text), .is_tied = has_sign};
        read_value(field, decimal);
        const std::string_view next = i + 1 < texts.size() ? texts[i + 1] : "";
        // After a colon, a word may begin the next name.
        const bool follows_colon = stands_alone && i > 0 && texts[i - 1].ends_with(':');
        const bool is_value = field.number || text.starts_with("**") ||
                              (has_sign && !(follows_colon && starts_with_letter(text) && !next.empty()));
        if (is_value) {
            field.name = name_from(words, touches);
        } else if (i > 0 && fields[i - 1].number && is_unit_word(text, next, decimal)) {
            fields[i - 1].unit = without(text, "([", ")]");
        } else if (starts_with_letter(text) || (!words.empty() && !has_sign &&
                                                (is_unit_word(text, "", decimal) || ends_name(text, next)))) {
            if (has_sign) words.clear();
            words.emplace_back(text);
            field.is_tied = has_sign = touches = false;
            continue;
        }
        words.clear();
        has_sign = touches = false;
    }
    mark_quotations(texts, fields);
    name_terms(texts, fields);
    for (std::size_t first = 0, end = 1; first < fields.size(); first = end++) {
        if (fields[first].name.empty()) continue;
        const auto goes_on = [&](const LogField& field) {
            return field.name.empty() && (field.number || field.text.starts_with("**"));
        };
        while (end < fields.size() && goes_on(fields[end])) ++end;
        name_run(fields, first, end);
    }
    return fields;
}

char decimal_mark_of_log(const std::vector<std::string>& lines) {
    std::size_t points = 0, commas = 0;
    for (const std::string& line : lines) {
        for (std::size_t at = 0; at < line.size(); ++at) {
            if (line[at] == '.' || line[at] == ',')
                (line[at] == '.' ? points : commas) += is_between_digits(line, at) ? 1 : 0;
        }
    }
    // Commas also divide the components of a vector, and a title may hold a point.
    return commas > 4 * points ? ',' : '.';
}

}  // namespace spherebench::harness
