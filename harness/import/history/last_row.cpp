#include "spherebench/harness/import/history/text_table.hpp"

#include <algorithm>
#include <cmath>

namespace spherebench::harness {
namespace {

/// A change by this part of the velocity is far below every limit, so it does not matter if a cut made it.
constexpr double harmless_cut = 1e-4;

/// "-12.5e-3" as "00.0e-0": what is left of a number's form when its value changes.
std::string form_of(std::string_view cell) {
    std::string form(bare(cell));
    if (form.starts_with('-')) form.erase(0, 1);
    std::replace_if(
        form.begin(), form.end(), [](char c) { return c >= '1' && c <= '9'; }, '0');
    return form;
}

/// The number with the digits and the exponent that it lacks beside the one above: "1.3" under "1.25e-01" is
/// 0.135.
std::optional<double> completed(std::string_view cell, std::string_view above) {
    const auto digits = [](std::string_view text) { return text.substr(0, text.find_first_of("eEdD")); };
    const auto beyond = [](std::string_view text, std::size_t size) {
        return text.substr(std::min(size, text.size()));
    };
    above = beyond(above, above.find_first_not_of("+-"));
    const std::size_t exponent = cell.size() - digits(cell).size();
    std::string whole(cell);
    if (exponent == 0) whole += beyond(digits(above), beyond(cell, cell.find_first_not_of("+-")).size());
    whole += beyond(above, digits(above).size() + exponent);
    std::ranges::replace(whole, ',', '.');
    return read_number(whole);
}

}  // namespace

bool seems_cut(const Cells& cells, std::string_view above, const Row& row, const Recording& recording) {
    const auto& index = recording.map.index;
    const auto last = static_cast<std::size_t>(std::ranges::find(index, cells.size() - 1) - index.begin());
    if (!recording.map.reads(cells.size() - 1) || above.empty() || form_of(cells.back()) == form_of(above))
        return false;
    // Of a sum, the rows do not keep the terms.
    if (last == index.size() || recording.map.terms(last).size() > 1)
        return form_of(cells.back()).size() < form_of(above).size();
    // The row above may be another particle's.
    if (last == role::id || !recording.options.particle.empty() || recording.rows.size() == 0) return true;
    const Row before = row_of(recording.rows, recording.rows.size() - 1);
    if (last == role::time) return row[last] <= before[last];
    double others = 0;
    for (std::size_t role = role::velocity; role < row.size(); ++role)
        others += role == last ? 0 : std::abs(row[role] - before[role]);
    // It is cut if the lost end explains most of its step from the row above.
    const double step = std::abs(row[last] - before[last]);
    const double mended =
        std::abs(completed(bare(cells.back()), bare(above)).value_or(row[last]) - before[last]);
    const double speed = std::hypot(row[role::velocity], row[role::velocity + 1], row[role::velocity + 2]);
    return step > harmless_cut * speed && 2 * (mended + others) < step + others;
}

}  // namespace spherebench::harness
