#pragma once

#include "spherebench/reports/plots/panel.hpp"

namespace spherebench::reports {

/// Where each part of a figure stands, so that no text meets another or the edge.
struct Layout {
    struct Text {
        std::string text;
        /// Of the middle of its first line.
        double x = 0, y = 0;
        const char* alignment = "center";
        bool verbatim = false;
    };
    /// A sample of the key, or a band of the colour bar.
    struct Sample {
        Pen pen;
        double left = 0, right = 0, y = 0;
    };

    double width = 0, height = 0;
    /// They point into the figure. Empty if it has nothing to show.
    std::vector<Panel> panels;
    std::vector<Text> texts;
    std::vector<Sample> samples;
};

inline constexpr const char* shade_colour = "#E6E6E6";

Layout lay_out(const Figure& figure);

}  // namespace spherebench::reports
