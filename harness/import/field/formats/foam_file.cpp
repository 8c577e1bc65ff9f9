#include "spherebench/harness/import/field/formats/foam_file.hpp"

#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/field/piece.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {

FoamFile::FoamFile(const Path& file, std::size_t block)
    : bytes_(std::make_shared<FileBytes>(file, FileBytes::text)),
      name_(file.string()),
      rest_(bytes_->bytes()) {
    read_header();
    if (header_.empty()) refuse("it does not start with FoamFile");
    if (kind() == "decomposedBlockData") enter_block(block);
}

void FoamFile::refuse(const std::string& problem) const {
    throw InputError("{}: is incomplete or damaged as an OpenFOAM file: {}. Write or copy it again", name_,
                     problem);
}

std::string FoamFile::entry(const std::string& key) const {
    const auto found = header_.find(key);
    return found == header_.end() ? "" : found->second;
}

void FoamFile::skip_blanks() {
    while (true) {
        rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n\f\v"), rest_.size()));
        const std::string_view end = rest_.starts_with("/*") ? "*/" : rest_.starts_with("//") ? "\n" : "";
        if (end.empty()) return;
        const std::size_t at = rest_.find(end, 2);
        rest_.remove_prefix(at == std::string_view::npos ? rest_.size() : at + end.size());
    }
}

/// A word, a quoted text, or one mark; empty at the end.
std::string_view FoamFile::take_token() {
    skip_blanks();
    const std::size_t length = rest_.starts_with('"') ? std::min(rest_.find('"', 1), rest_.size()) + 1
                                                      : rest_.find_first_of(" \t\r\n;{}()");
    const std::string_view token = rest_.substr(0, std::max<std::size_t>(length, 1));
    rest_.remove_prefix(token.size());
    return token;
}

void FoamFile::expect(char mark) {
    const std::string_view token = take_token();
    if (token != std::string_view(&mark, 1))
        refuse(
            fmt::format("{} stands where \"{}\" should", token.empty() ? "nothing" : excerpt(token), mark));
}

std::size_t FoamFile::take_count(std::size_t most) {
    std::string_view token = take_token();
    const std::string place = name_ + ": the length of a list";
    return as_count(take_number(token, place), most, place);
}

void FoamFile::read_header() {
    skip_blanks();
    if (!rest_.starts_with("FoamFile")) return;
    take_token();
    expect('{');
    for (std::string_view key = take_token(); key != "}"; key = take_token()) {
        std::string& value = header_[std::string(key)] = "";
        for (std::string_view word = take_token(); word != ";"; word = take_token()) {
            if (word.empty()) refuse("it ends within its header");
            value += word;
        }
    }
}

/// The blocks' own header stands in the first of them, or in the file's as data.class and data.format.
void FoamFile::enter_block(std::size_t block) {
    header_["class"] = entry("data.class");
    header_["format"] = entry("data.format");
    for (std::size_t i = 0; i <= block; ++i) {
        const std::size_t size = take_count(limit::file_bytes);
        expect('(');
        if (size >= rest_.size()) refuse("it ends within a block");
        const std::string_view after = rest_.substr(size + 1);
        rest_ = rest_.substr(0, size);
        read_header();
        if (i < block) rest_ = after;
    }
}

Numbers FoamFile::repeated(std::size_t components, std::size_t count) {
    std::string_view text = rest_.substr(0, rest_.find_first_of(";}"));
    const std::vector<double> item = take_numbers(text, components, name_ + ": its uniform value");
    return {count * components, name_, [item, count](const Sink& sink) {
                Batch batch(sink);
                for (std::size_t i = 0; i < count * item.size(); ++i) batch.push(item[i % item.size()]);
                batch.flush();
            }};
}

/// Whether the binary list that starts here has 8 bytes a number. OpenFOAM.org writes no `arch` to say so,
/// and then the list's end tells. A number may hold the same byte as that, so labels must also be small.
bool FoamFile::has_wide_numbers(std::size_t count, bool of_labels) const {
    const std::string arch = entry("arch");
    if (!arch.empty())
        return of_labels ? arch.find("label=64") != std::string::npos
                         : arch.find("scalar=32") == std::string::npos;
    const auto ends_after = [&](std::size_t size) { return size < rest_.size() && rest_[size] == ')'; };
    if (!of_labels) {
        const auto is_closed = [&](std::size_t size) {
            return ends_after(size) && rest_.find_first_of(";\r\n", size) == size + 1;
        };
        return is_closed(8 * count) || !is_closed(4 * count);
    }
    bool is_wide = ends_after(8 * count);
    for (std::size_t i = 0; i < count && is_wide; ++i)
        is_wide = rest_.substr(8 * i + 4, 4).find_first_not_of('\0') == std::string_view::npos;
    return is_wide;
}

Numbers FoamFile::take_list(std::size_t components, bool of_labels) {
    const std::size_t items = take_count(limit::cell_entries);
    const std::size_t count = items * components;
    skip_blanks();
    if (items == 0) return {0, name_, [](const Sink&) {}};
    if (rest_.starts_with('{')) {
        if (items > limit::columns) refuse("a long list repeats one value");
        rest_.remove_prefix(1);
        return repeated(components, items);
    }
    expect('(');
    if (entry("format") != "binary") {
        Numbers numbers = text_numbers(bytes_, rest_, count, name_ + ": its list");
        // Only a list of labels is ever followed by another.
        if (of_labels) rest_.remove_prefix(rest_.find(')') + 1);
        return numbers;
    }
    const NumberType type{of_labels ? NumberType::integer : NumberType::real,
                          has_wide_numbers(count, of_labels) ? 8U : 4U,
                          entry("arch").find("MSB") != std::string::npos};
    const std::size_t size = type.size_of(count);
    if (size >= rest_.size() || rest_[size] != ')') refuse("a list is cut off");
    Numbers numbers = binary_numbers(bytes_, rest_, type, count, name_);
    rest_.remove_prefix(size + 1);
    return numbers;
}

void FoamFile::take_faces(std::vector<std::uint32_t>& starts, std::vector<std::uint32_t>& points) {
    if (kind() == "faceCompactList") {
        starts = load<std::uint32_t>(take_list(1, true));
        points = load<std::uint32_t>(take_list(1, true));
        if (starts.empty()) starts = {0};
        return;
    }
    const std::size_t faces = take_count(limit::cell_entries);
    const bool binary = entry("format") == "binary";
    const std::string place = name_ + ": a face";
    if (faces > 0) expect('(');
    starts = {0};
    while (starts.size() <= faces) {
        if (binary) {
            const std::vector<std::uint32_t> face = load<std::uint32_t>(take_list(1, true));
            points.insert(points.end(), face.begin(), face.end());
        } else {
            for (std::size_t left = as_count(take_number(rest_, place), limit::columns, place); left > 0;
                 --left)
                points.push_back(
                    static_cast<std::uint32_t>(as_count(take_number(rest_, place), limit::nodes, place)));
        }
        starts.push_back(static_cast<std::uint32_t>(
            as_count(static_cast<double>(points.size()), limit::cell_entries, place)));
    }
}

Numbers FoamFile::take_internal_field(std::size_t components, std::size_t cells) {
    for (std::string_view token = take_token(); token != "internalField"; token = take_token()) {
        if (token.empty()) refuse("it has no internalField");
    }
    if (take_token() == "uniform") return repeated(components, cells);
    skip_blanks();
    if (rest_.starts_with("List")) take_token();
    return take_list(components, false);
}

}  // namespace spherebench::harness
