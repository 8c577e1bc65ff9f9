#include "spherebench/metrics/flows/outline.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace spherebench::metrics {
namespace {

/// `point` counts along each outline, so a zero starts the next.
const std::vector<std::string> outline_headings{"point", "part",  "view",   "phase",
                                                "level", "depth", "across", "along"};

using SheetNode = std::array<long, 2>;
/// From a node below the level to one that is not.
using Crossing = std::array<SheetNode, 2>;

double value_on(const Sheet& sheet, SheetNode node) {
    const auto width = static_cast<long>(sheet.width);
    const long index = node[1] * width + node[0];
    return node[0] < 0 || node[0] >= width || index < 0 || index >= std::ssize(sheet.values)
               ? NAN
               : sheet.values[index];
}

/// For each crossing, the next one along its line.
std::map<Crossing, Crossing> link_crossings(const Sheet& sheet, double level, bool closed) {
    std::map<Crossing, Crossing> next;
    const auto width = static_cast<long>(sheet.width);
    for (long j = -1; j * width < std::ssize(sheet.values); ++j) {
        for (long i = -1; i < width; ++i) {
            const std::array<SheetNode, 4> corners{{{i, j}, {i + 1, j}, {i + 1, j + 1}, {i, j + 1}}};
            std::array<bool, 4> below{};
            bool whole = true;
            for (std::size_t c = 0; c < 4; ++c) {
                const double value = value_on(sheet, corners[c]);
                below[c] = value < level;
                whole = whole && std::isfinite(value);
            }
            for (std::size_t c = 0; c < 4 && (whole || closed); ++c) {
                if (!below[c] || below[(c + 1) % 4]) continue;
                std::size_t last = c + 1;
                while (!below[(last + 1) % 4]) ++last;
                next[{corners[c], corners[(c + 1) % 4]}] = {corners[(last + 1) % 4], corners[last % 4]};
            }
        }
    }
    return next;
}

}  // namespace

std::vector<Outline> trace_outlines(const Sheet& sheet, const Outline& style, bool closed) {
    std::map<Crossing, Crossing> next = link_crossings(sheet, style.level, closed);
    std::vector<Outline> outlines;
    const auto follow = [&](Crossing at) {
        Outline& outline = outlines.emplace_back(style);
        while (true) {
            const double inner = value_on(sheet, at[0]), outer = value_on(sheet, at[1]);
            const double share = std::isfinite(outer - inner) ? (style.level - inner) / (outer - inner) : 0;
            const auto index = [&](int axis) {
                return std::lerp(static_cast<double>(at[0][axis]), static_cast<double>(at[1][axis]), share);
            };
            const auto [across, along] = sheet.place(index(0), index(1));
            outline.across.push_back(across);
            outline.along.push_back(along);
            const auto link = next.extract(at);
            if (link.empty()) return;
            at = link.mapped();
        }
    };
    std::set<Crossing> starts;
    for (const auto& link : next) starts.insert(link.first);
    for (const auto& link : next) starts.erase(link.second);
    for (const Crossing& start : starts) follow(start);
    while (!next.empty()) follow(next.begin()->first);
    return outlines;
}

double signed_area(const Outline& outline) {
    double twice = 0;
    for (std::size_t i = 1; i < outline.across.size(); ++i)
        twice += outline.across[i - 1] * outline.along[i] - outline.across[i] * outline.along[i - 1];
    return twice / 2;
}

void store_outlines(std::vector<Curve>& curves, const std::string& name,
                    const std::vector<Outline>& outlines) {
    if (outlines.empty()) return;
    const auto found = std::ranges::find(curves, name, &Curve::name);
    Curve& curve = found != curves.end() ? *found : curves.emplace_back(Curve{name, outline_headings});
    // A thousandth of a diameter is finer than print.
    const auto rounded = [](double value) { return std::round(1000 * value) / 1000; };
    for (const Outline& line : outlines) {
        for (std::size_t i = 0; i < line.across.size(); ++i)
            curve.add_row({static_cast<double>(i), static_cast<double>(line.part), 1.0 * line.view,
                           rounded(line.phase), rounded(line.level), rounded(line.depth),
                           rounded(line.across[i]), rounded(line.along[i])});
    }
}

std::vector<Outline> find_outlines(const std::vector<Curve>& curves, const std::string& name) {
    const Curve* const curve = find_curve(curves, name);
    if (curve == nullptr || curve->headings != outline_headings) return {};
    std::vector<Outline> outlines;
    for (std::size_t row = 0; row < curve->rows(); ++row) {
        const auto cell = [&](std::size_t column) { return curve->columns[column][row]; };
        using enum Outline::Part;
        if (row == 0 || cell(0) == 0)
            outlines.push_back({cell(1) == 0   ? contour
                                : cell(1) == 1 ? axis
                                               : peak,
                                cell(2) == 0 ? 0 : 1, cell(3), cell(4), cell(5)});
        outlines.back().across.push_back(cell(6));
        outlines.back().along.push_back(cell(7));
    }
    return outlines;
}

}  // namespace spherebench::metrics
