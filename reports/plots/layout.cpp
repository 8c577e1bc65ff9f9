#include "spherebench/reports/plots/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "spherebench/reports/escape.hpp"
#include "spherebench/reports/plots/markup.hpp"

namespace spherebench::reports {
namespace {

/// One column of a journal and two: 84 mm and 176 mm.
constexpr double column_width = 238, page_width = 499;
constexpr double edge = 3, sample_length = 17, gap_above_lower = 7;
/// Longer names of ticks are wrapped or, if they are slanted, cut. In units of the font's size.
constexpr double longest_tick = 16;

/// A figure's own axes, and its lower panel if it has one.
using Cell = std::vector<Panel>;

double line_count(const std::string& text) {
    return 1 + static_cast<double>(std::ranges::count(text, '\n'));
}

bool has_fixed_shape(const Figure& figure) {
    return figure.equal_axes && (figure.wake.rows() > 0 || (figure.x_range && figure.y_range));
}

class Arranger {
public:
    explicit Arranger(const Figure& figure) : figure_(figure) {}

    Layout arrange() {
        layout_.width = figure_.wide ? page_width : column_width;
        for (const Figure& part :
             figure_.panels.empty() ? std::span(&figure_, 1) : std::span(figure_.panels)) {
            if (Cell cell = panels_of(part, needs_marks(figure_)); !cell.empty())
                cells_.push_back(std::move(cell));
        }
        if (cells_.empty()) return {};
        in_row_ = figure_.panels.empty() ? 1 : std::max<std::size_t>(figure_.panels_in_row, 1);
        layout_.height = edge;
        place_key();
        size_axes();
        for (std::size_t first = 0; first < cells_.size(); first += in_row_) {
            double bottom = 0;
            for (std::size_t i = first; i < std::min(first + in_row_, cells_.size()); ++i)
                bottom = std::max(bottom, place_cell(i));
            layout_.height = bottom + edge;
        }
        place_bar();
        layout_.height = std::ceil(layout_.height);
        for (Cell& cell : cells_) std::ranges::move(cell, std::back_inserter(layout_.panels));
        return std::move(layout_);
    }

private:
    std::vector<Trace> key_entries() const {
        std::vector<Trace> entries;
        const auto add = [&](const Line& line, const Pen& pen) {
            const double room = (layout_.width - 2 * edge - sample_length - 4) / font_size;
            const std::string label = line.verbatim ? wrapped(clean_text(line.label), room) : line.label;
            const bool is_new =
                std::ranges::none_of(entries, [&](const Trace& entry) { return entry.line.label == label; });
            if (!label.empty() && is_new)
                entries.push_back({{.label = label, .verbatim = line.verbatim}, pen});
        };
        for (const Cell& cell : cells_) {
            for (const Panel& panel : cell) {
                for (const Trace& trace : panel.traces) add(trace.line, trace.pen);
            }
            if (cell.front().figure->shade) add({"judged window"}, {.colour = shade_colour, .fills = true});
        }
        return entries;
    }

    /// Row by row above the axes, in as many columns as fit.
    void place_key() {
        const std::vector<Trace> entries = key_entries();
        if (entries.empty()) return;
        constexpr double between = 8;
        std::vector<double> starts;
        for (std::size_t columns = entries.size(); columns > 0; --columns) {
            starts.assign(columns + 1, 0);
            for (std::size_t i = 0; i < entries.size(); ++i) {
                const Line& line = entries[i].line;
                double& width = starts[i % columns + 1];
                width = std::max(
                    width, sample_length + 4 + font_size * text_width(line.label, !line.verbatim) + between);
            }
            for (std::size_t i = 0; i < columns; ++i) starts[i + 1] += starts[i];
            if (starts.back() - between <= layout_.width - 2 * edge) break;
        }
        const std::size_t columns = starts.size() - 1;
        const double left = std::max(edge, (layout_.width - starts.back() + between) / 2);
        double y = 0;
        for (std::size_t i = 0; i < entries.size(); ++i) {
            if (i % columns == 0) y = layout_.height;
            const double x = left + starts[i % columns];
            const Line& line = entries[i].line;
            layout_.samples.push_back({entries[i].pen, x, x + sample_length, y + line_height / 2});
            layout_.texts.push_back(
                {line.label, x + sample_length + 4, y + line_height / 2, "left", line.verbatim});
            layout_.height = std::max(layout_.height, y + line_count(line.label) * line_height + 1);
        }
        layout_.height += 1;
    }

    static const std::string& y_label_of(const Panel& panel) {
        return panel.is_lower ? panel.figure->lower_label : panel.figure->y_label;
    }

    void shape(Panel& panel, double width) const {
        const Figure& figure = *panel.figure;
        panel.width = width;
        panel.height = std::clamp(0.64 * width, 85.0, 150.0) * (panel.is_lower ? 0.45 : 1);
        if (figure.equal_axes && !panel.is_lower) {
            if (has_fixed_shape(figure)) panel.height = width * panel.y.span() / panel.x.span();
            panel.x.widen(panel.y.span() * width / panel.height);
            panel.y.widen(panel.x.span() * panel.height / width);
        }
        if (figure.bare) return;
        panel.y.ticks.clear();
        panel.y.choose_ticks(panel.height / font_size, false);
        if (figure.x_ticks.empty() && figure.log_ticks.empty()) panel.x.choose_ticks(width / font_size, true);
        panel.has_slanted_ticks = !panel.x.has_room(width / font_size);
        for (Tick& tick : panel.x.ticks) {
            tick.label = wrapped(clean_text(tick.label), longest_tick);
            if (panel.has_slanted_ticks && line_count(tick.label) > 1)
                tick.label = tick.label.substr(0, tick.label.find('\n')) + "…";
        }
    }

    /// All axes have one width. The margins hold the ticks' labels, which depend on it in turn.
    void size_axes() {
        const double cell_width = layout_.width / static_cast<double>(in_row_);
        for (int pass = 0; pass < 3; ++pass) {
            const double width = cell_width - left_ - right_;
            for (Cell& cell : cells_) {
                for (Panel& panel : cell) {
                    shape(panel, width);
                    if (pass < 2) make_room_for(panel);
                }
            }
        }
    }

    void make_room_for(const Panel& panel) {
        const double label = y_label_of(panel).empty() ? 0 : line_height + 5;
        if (panel.figure->bare) {
            left_ = std::max(left_, edge + label);
            return;
        }
        left_ = std::max(left_, edge + label + font_size * panel.y.widest_label() + 4);
        for (const Tick& tick : panel.x.ticks) {
            const double width = font_size * text_width(tick.label, false);
            const double place = panel.x.place_of(tick.at) * panel.width;
            left_ = std::max(left_, edge + (panel.has_slanted_ticks ? 0.71 : 0.5) * width - place);
            if (!panel.has_slanted_ticks) right_ = std::max(right_, edge + width / 2 - (panel.width - place));
        }
    }

    /// Returns where it ends below.
    double place_cell(std::size_t index) {
        Cell& cell = cells_[index];
        const Figure& figure = *cell.front().figure;
        const double start =
            layout_.width * static_cast<double>(index % in_row_) / static_cast<double>(in_row_);
        double y = layout_.height + 3;
        if (cells_.size() > 1) {
            const std::string title =
                fmt::format("({}) {}", static_cast<char>('a' + index % 26), figure.title);
            const double spare = start + layout_.width / static_cast<double>(in_row_) - edge -
                                 font_size * text_width(title, true);
            layout_.texts.push_back({title, std::clamp(spare, start + edge, start + left_), y + 3, "left"});
            y += line_height + 1;
        }
        for (Panel& panel : cell) {
            panel.left = start + left_;
            panel.top = y + (panel.is_lower ? gap_above_lower : 0);
            y = panel.top + panel.height;
            layout_.texts.push_back(
                {y_label_of(panel), start + edge + 4, y - panel.height / 2, "center rotate by 90"});
        }
        const Panel& last = cell.back();
        double lines = 0;
        for (const Tick& tick : last.x.ticks) lines = std::max(lines, line_count(tick.label));
        y += last.has_slanted_ticks ? 0.71 * font_size * last.x.widest_label() + line_height + 3
                                    : lines * line_height + 2;
        if (figure.x_label.empty()) return y;
        layout_.texts.push_back({figure.x_label, last.left + last.width / 2, y + line_height / 2 + 1});
        return y + line_height + 3;
    }

    /// That of the first filled map that has a label, under all panels.
    void place_bar() {
        for (const Cell& cell : cells_) {
            for (const Map& map : cell.front().figure->maps) {
                if (map.label.empty() || (map.fill != Map::Fill::colours && map.fill != Map::Fill::greys))
                    continue;
                const double name = font_size * text_width(map.label, true) + 6;
                const double length = std::min(260.0, layout_.width - name - 30);
                const double left = (layout_.width - length + name) / 2, y = layout_.height + 5;
                const double band = length / static_cast<double>(map.levels.size() + 1);
                layout_.texts.push_back({map.label, left - 6, y, "right"});
                const auto stride = static_cast<std::size_t>(std::ceil(3.4 * font_size / band));
                const auto zero = static_cast<std::size_t>(std::ranges::lower_bound(map.levels, -1e-9) -
                                                           map.levels.begin());
                for (std::size_t i = 0; i <= map.levels.size(); ++i) {
                    const double from = left + static_cast<double>(i) * band;
                    layout_.samples.push_back(
                        {{.colour = band_colour(map, static_cast<int>(i)), .fills = true},
                         from,
                         from + band,
                         y});
                    if (i == map.levels.size() || i % stride != zero % stride) continue;
                    const double level = std::abs(map.levels[i]) < 1e-9 ? 0 : map.levels[i];
                    layout_.texts.push_back({fmt::format("{}{:.3g}", level < 0 ? "−" : "", std::abs(level)),
                                             from + band, y + line_height});
                }
                layout_.height = y + 1.5 * line_height + edge;
                return;
            }
        }
    }

    const Figure& figure_;
    Layout layout_;
    std::vector<Cell> cells_;
    std::size_t in_row_ = 1;
    /// Beside the axes of each cell.
    double left_ = edge, right_ = 2 * edge;
};

}  // namespace

Layout lay_out(const Figure& figure) {
    return Arranger(figure).arrange();
}

}  // namespace spherebench::reports
