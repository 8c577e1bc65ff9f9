#include "spherebench/harness/import/history/npy_header.hpp"

#include <bit>
#include <cmath>
#include <cstdint>

#include "spherebench/harness/import/common/binary.hpp"
#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/json.hpp"
#include "spherebench/support/text.hpp"
#include "spherebench/support/unicode.hpp"

namespace spherebench::harness {
namespace {

constexpr auto most_bytes = static_cast<std::int64_t>(limit::file_bytes);

/// Python's literal of a dictionary, respelt as JSON.
std::string as_json(std::string_view literal) {
    std::string json;
    for (std::size_t i = 0; i < literal.size(); ++i) {
        const char c = literal[i];
        if (c == '\'' || c == '"') {
            std::string text;
            for (++i; i < literal.size() && literal[i] != c; ++i)
                text += literal[literal[i] == '\\' && i + 1 < literal.size() ? ++i : i];
            json += Json(valid_utf8(text)).dump();
        } else if (c != 'L') {  // Python 2 marks long integers.
            json += c == '(' ? "[" : c == ')' ? "]" : lower_case({&c, 1});
        }
    }
    return json;
}

/// The sizes, whose product must stay within the limit of a file.
Shape read_shape(const Json& json, std::size_t& product) {
    Shape shape;
    for (const Json& item : json.items()) {
        const auto size = shape.emplace_back(static_cast<std::size_t>(item.integer(0, most_bytes)));
        if (size > 0 && product > limit::file_bytes / size) json.refuse("is too large");
        product *= size;
    }
    return shape;
}

/// Adds the field of a type such as "<f8", or those of a list.
void add_fields(const Json& type, const std::string& name, NpyHeader& header) {
    if (type.type() == Json::Type::string) {
        const std::string& code = type.string();
        if (code.size() < 2) type.refuse("is no type");
        header.is_pickled = header.is_pickled || code[1] == 'O';
        const double size =
            code[1] == 'O' ? 0 : parse_number(code.substr(2, code.find('[') - 2)).value_or(-1);
        if (!(size >= 0 && size <= limit::line_bytes)) type.refuse("has no size");
        const NpyField field{name,          header.item_size, 1, code[1], static_cast<std::size_t>(size),
                             code[0] == '>'};
        if (field.kind != 'V' && field.kind != 'M') header.fields.push_back(field);
        header.item_size += field.size * (field.kind == 'U' ? 4 : 1);
        return;
    }
    for (const Json& entry : type.items()) {
        const std::vector<Json>& parts = entry.items();
        if (parts.size() < 2) entry.refuse("is no field");
        const bool has_title = parts[0].type() == Json::Type::array && !parts[0].items().empty();
        const std::string& own = (has_title ? parts[0].items().back() : parts[0]).string();
        const std::size_t fields = header.fields.size();
        const std::size_t start = header.item_size;
        add_fields(parts[1], name.empty() ? own : join({name, own}, "/"), header);
        if (parts.size() == 2) continue;
        std::size_t bytes = header.item_size - start;
        const Shape shape = read_shape(parts[2], bytes);
        header.item_size = start + bytes;
        // Only a row of numbers makes columns.
        if (shape.size() != 1 || parts[1].type() != Json::Type::string) header.fields.resize(fields);
        if (header.fields.size() > fields) header.fields.back().count = shape.front();
    }
}

}  // namespace

bool NpyField::is_number() const {
    if (kind == 'f') return size == 4 || size == 8;
    return (kind == 'i' || kind == 'u') && std::has_single_bit(size) && size <= 8;
}

double NpyField::value_at(const char* bytes) const {
    return load_number(bytes, kind, size, big_endian);
}

NpyHeader read_npy_header(std::string_view start, std::size_t size, const std::string& name) {
    const auto refuse = [&](std::string_view cause) {
        throw InputError("{}: {}. Save it again with numpy.save", name, cause);
    };
    if (start.size() < 12 || !start.starts_with(npy_magic)) refuse("is no whole NumPy array");
    if (start[6] < 1 || start[6] > 3) refuse("is of an unknown version of NumPy's format");
    const std::size_t text_start = start[6] == 1 ? 10 : 12;
    const std::size_t length = load_bits(&start[8], text_start - 8, false);
    NpyHeader header{.start = text_start + length};
    if (header.start > limit::line_bytes) refuse("has a header that is longer than the limit of 1 MiB");
    if (header.start > start.size()) refuse("is cut off within its header");
    std::size_t bytes = 0;
    try {
        const Json json = Json::parse(as_json(start.substr(text_start, length)), name);
        add_fields(json.at("descr"), "", header);
        header.fortran_order = json.at("fortran_order").boolean();
        bytes = header.item_size;
        header.shape = read_shape(json.at("shape"), bytes);
    } catch (const InputError&) {
        refuse(fmt::format("has a header that is damaged, or states more than the limit of {} GiB",
                           limit::file_bytes >> 30));
    }
    if (header.is_pickled) {
        for (NpyField& field : header.fields) field.kind = 'O';
        bytes = size - header.start;
    }
    if (header.start + bytes > size)
        refuse(fmt::format("is cut off: it has {} bytes, and its header promises {}", size,
                           header.start + bytes));
    header.end = header.start + bytes;
    return header;
}

}  // namespace spherebench::harness
