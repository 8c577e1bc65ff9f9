#include "spherebench/reports/plots/script.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "spherebench/reports/escape.hpp"
#include "spherebench/reports/plots/layout.hpp"
#include "spherebench/reports/plots/markup.hpp"
#include "spherebench/reports/plots/thinning.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reports {
namespace {

/// The terminals' factors make a font's size, a line's width and a dash the same number of points in both.
constexpr const char* script_frame =
    R"(# Draws {0}.svg and {0}.pdf from {0}.dat. In this folder, run: gnuplot {0}.gp
if (!exists("formats")) {{ formats = "svg pdf" }}
do for [extension in formats] {{
reset
set encoding utf8
if (extension eq "svg") {{
    set terminal svg size {1:.0f},{2:.0f} enhanced font "Helvetica,{5:.2f}" background "white" rounded linewidth 1.33 dashlength 1.4
    mark = 0.66
}} else {{
    set terminal pdfcairo size {3:.4f}in,{4:.4f}in enhanced font "Helvetica,{6}" fontscale 0.75 rounded linewidth 2 dashlength 1.5
    mark = 0.7
}}
set output "{0}.".extension
data = "{0}.dat"
set minussign
set clip two
unset key
set multiplot
{7}unset multiplot
unset output
}}
)";

class Writer {
public:
    explicit Writer(Layout layout) : layout_(std::move(layout)) {}

    Script write(const std::string& name) {
        if (layout_.panels.empty()) return {};
        data_ = "# Each block is one line of the figure, as columns x and y. An empty row is a gap in it.\n";
        for (const Panel& panel : layout_.panels) {
            if (&panel == &layout_.panels.back()) write_texts();
            write_panel(panel);
        }
        constexpr double pixels = 96.0 / 72;
        return {
            fmt::format(script_frame, name, pixels * layout_.width, pixels * layout_.height,
                        layout_.width / 72, layout_.height / 72, pixels * font_size, font_size, commands_),
            std::move(data_)};
    }

private:
    template <class... Values>
    void say(fmt::format_string<Values...> format, Values&&... values) {
        commands_ += fmt::format(format, std::forward<Values>(values)...) + "\n";
    }

    std::string screen(double x, double y) const {
        return fmt::format("screen {:.4f},{:.4f}", x / layout_.width, 1 - y / layout_.height);
    }

    void write_texts() {
        for (const Layout::Text& text : layout_.texts) {
            double y = text.y;
            for (const std::string& line : split(text.text, '\n')) {
                if (!line.empty())
                    say("set label {} at {} {}{}", gnuplot_string(line), screen(text.x, y), text.alignment,
                        text.verbatim ? " noenhanced" : "");
                y += line_height;
            }
        }
        for (const auto& [pen, left, right, y] : layout_.samples) {
            if (pen.fills)
                say("set object rectangle from {} to {} noclip fc rgb \"{}\" fs solid 1 noborder",
                    screen(left, y + 3.5), screen(right, y - 3.5), pen.colour);
            if (pen.width > 0)
                say("set arrow from {} to {} nohead {}", screen(left, y), screen(right, y), pen.line_style());
            if (pen.mark != 0)
                say("set label \"\" at {} front point {}", screen((left + right) / 2, y), pen.mark_style());
        }
    }

    /// Returns the clause that reads it, and the count of its longest piece.
    std::pair<std::string, std::size_t> write_block(const Line& line, const Panel& panel) {
        const Figure& figure = *panel.figure;
        const std::string heading =
            fmt::format("{}{}{} against {}", line.label, line.label.empty() ? "" : ": ",
                        panel.is_lower ? figure.lower_label : figure.y_label, figure.x_label);
        data_ += fmt::format("# index {}. {}\n", blocks_, join(split(clean_text(heading), '\n'), " "));
        std::size_t count = 0, longest = 0;
        for (std::size_t i = 0; i < line.x.size(); ++i) {
            if (std::isnan(line.x[i])) {
                if (std::exchange(count, 0) > 0) data_ += '\n';
                continue;
            }
            // The shortest form of a float has seven digits or so, and is quick to find.
            fmt::format_to(std::back_inserter(data_), "{} {}\n", static_cast<float>(line.x[i]),
                           static_cast<float>(line.y[i]));
            longest = std::max(longest, ++count);
        }
        data_ += count > 0 ? "\n\n" : "\n";
        return {fmt::format("data index {}", blocks_++), longest};
    }

    /// Each stands clear above the one before.
    void write_tag(const Line& line, const Panel& panel) {
        if (line.tag.empty() || std::isnan(line.x.back())) return;
        const double y = panel.top + (1 - panel.y.place_of(line.y.back())) * panel.height;
        last_tag_ = std::abs(y - last_tag_) < font_size ? last_tag_ - font_size : y;
        say("set label {} at {} left front", gnuplot_string(line.tag),
            screen(panel.left + panel.x.place_of(line.x.back()) * panel.width + 2, last_tag_));
    }

    void write_panel(const Panel& panel) {
        const Figure& figure = *panel.figure;
        say("set margins at screen {:.4f}, at screen {:.4f}, at screen {:.4f}, at screen {:.4f}",
            panel.left / layout_.width, (panel.left + panel.width) / layout_.width,
            1 - (panel.top + panel.height) / layout_.height, 1 - panel.top / layout_.height);
        const bool is_last = &panel == &layout_.panels.back();
        const bool is_above_lower = !is_last && (&panel + 1)->is_lower;
        commands_ +=
            panel.x.commands('x', !is_above_lower, panel.has_slanted_ticks) + panel.y.commands('y', true);
        commands_ += figure.bare ? "unset border\nunset tics\n" : "set border lw 0.6\nset tics front\n";
        if (figure.shade)
            say("set object rectangle from {:.9g}, graph 0 to {:.9g}, graph 1 behind fc rgb \"{}\" fs solid "
                "1 noborder",
                figure.shade->start, figure.shade->end, shade_colour);
        std::vector<std::string> plots, marks;
        std::size_t marked = 0;
        for (const auto& [line, pen] : panel.traces) {
            const auto [source, count] =
                write_block(pen.mark == 0 || pen.is_sparse ? thinned(line, panel) : line, panel);
            if (pen.fills)
                plots.push_back(fmt::format("{} with filledcurves closed fs solid 1 noborder lc rgb \"{}\"",
                                            source, pen.colour));
            if (pen.width > 0) plots.push_back(fmt::format("{} with lines {}", source, pen.line_style()));
            write_tag(line, panel);
            if (pen.mark == 0) continue;
            // The marks of lines that coincide take turns.
            const std::size_t step = pen.is_sparse ? 1 + count / 7 : 1;
            const std::string few = fmt::format(" every {}::{}", step, step * ((2 * marked++ + 1) % 7) / 7);
            marks.push_back(
                fmt::format("{}{} with points {}", source, step > 1 ? few : "", pen.mark_style()));
        }
        // Marks go on top, so that a reference's line does not hide them.
        plots.insert(plots.end(), marks.begin(), marks.end());
        say("plot {}", join(plots, ", \\\n     "));
        if (!is_last) say("unset object\nunset label");
    }

    Layout layout_;
    std::string commands_;
    std::string data_;
    std::size_t blocks_ = 0;
    double last_tag_ = NAN;
};

}  // namespace

Script script_for(const Figure& figure, const std::string& name) {
    return Writer(lay_out(figure)).write(name);
}

}  // namespace spherebench::reports
