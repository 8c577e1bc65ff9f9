#include "spherebench/harness/import/field/vtk_file.hpp"

#include <bit>

#include "spherebench/harness/import/common/cells.hpp"
#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness::vtk {
namespace {

constexpr const char* how_to_resample =
    "Resample it around the sphere and its wake: in ParaView, apply Resample To Image with at least the "
    "solver's resolution, and save the result as .vti";

}  // namespace

std::uint64_t NumberType::bits(const char* first) const {
    std::uint64_t result = 0;
    for (std::size_t i = 0; i < bytes; ++i)
        result = result << 8 | static_cast<unsigned char>(first[big_endian ? i : bytes - 1 - i]);
    return result;
}

double NumberType::value(const char* first) const {
    const std::uint64_t stored = bits(first);
    if (kind == real)
        return bytes == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(stored))
                          : std::bit_cast<double>(stored);
    const std::size_t unused = 64 - 8 * bytes;
    return kind == natural ? static_cast<double>(stored)
                           : static_cast<double>(static_cast<std::int64_t>(stored << unused) >> unused);
}

template <class Real>
void append_binary(std::string_view bytes, NumberType type, std::vector<Real>& values) {
    values.reserve(values.size() + bytes.size() / type.bytes);
    for (std::size_t at = 0; at + type.bytes <= bytes.size(); at += type.bytes)
        values.push_back(static_cast<Real>(type.value(bytes.data() + at)));
}

std::string_view take_word(std::string_view& text) {
    const auto is_blank = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    std::size_t end = 0;
    while (end < text.size() && !is_blank(text[end])) ++end;
    const std::string_view word = text.substr(0, end);
    text.remove_prefix(end);
    return word;
}

template <class Real>
std::vector<Real> take_numbers(std::string_view& text, std::size_t count, const std::string& place) {
    std::vector<Real> values;
    values.reserve(std::min(count, text.size() / 2 + 1));
    while (values.size() < count) {
        const std::string_view word = take_word(text);
        const std::optional<double> value = read_number(word);
        if (!value) {
            throw InputError("{} needs {} numbers, but after {} comes {}. Write or copy the file again",
                             place, count, values.size(), word.empty() ? "nothing" : excerpt(word));
        }
        values.push_back(static_cast<Real>(*value));
    }
    return values;
}

std::size_t count_tuples(const std::array<double, 3>& nodes, bool cells, const std::string& name) {
    double count = 1;
    for (const double along : nodes) {
        if (!(along >= 1) || along != std::floor(along))
            throw InputError("{}: its grid has {} nodes along an axis. Correct the dimensions", name, along);
        count *= cells ? std::max(along - 1, 1.0) : along;
        if (along <= limit::nodes_along_an_axis && count <= limit::nodes) continue;
        throw InputError(
            "{}: declares {:g} x {:g} x {:g} nodes, over the limit of {} along an axis or {} in all. Write "
            "the part around the sphere and its wake",
            name, nodes[0], nodes[1], nodes[2], limit::nodes_along_an_axis, limit::nodes);
    }
    return static_cast<std::size_t>(count);
}

std::vector<double> even_nodes(double origin, double spacing, long first, std::size_t count) {
    std::vector<double> nodes(count);
    for (double& node : nodes) node = origin + spacing * static_cast<double>(first++);
    return nodes;
}

bool is_time(const std::string& array_name) {
    return contains({"time", "timevalue"}, lower_case(array_name));
}

void refuse_dataset(std::string_view kind, const std::string& name) {
    throw InputError("{}: holds a dataset of the kind {}, and only image and rectilinear grids are read. {}",
                     name, excerpt(kind), how_to_resample);
}

void require_aligned(const std::vector<double>& direction, const std::string& name) {
    if (direction != std::vector<double>{1, 0, 0, 0, 1, 0, 0, 0, 1})
        throw InputError("{}: its Direction turns the grid against the axes. {}", name, how_to_resample);
}

template void append_binary(std::string_view, NumberType, std::vector<float>&);
template void append_binary(std::string_view, NumberType, std::vector<double>&);
template std::vector<float> take_numbers(std::string_view&, std::size_t, const std::string&);
template std::vector<double> take_numbers(std::string_view&, std::size_t, const std::string&);

}  // namespace spherebench::harness::vtk
