#pragma once

#include <cmath>

#include "spherebench/reports/plots/figure.hpp"

namespace spherebench::reports {

/// The range of an axis, and its ticks.
struct Axis {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    bool logarithmic = false;
    bool reversed = false;
    std::vector<Tick> ticks;
    /// Between round ticks; zero if they are listed.
    double step = 0;

    bool can_show(double value) const { return std::abs(value) < 1e30 && (!logarithmic || value > 0); }
    void include(double value);
    void set(metrics::Window range);
    double span() const { return high - low; }
    /// To `length` about its middle, if that is wider.
    void widen(double length);
    /// From 0 at the axis's start to 1 at its end.
    double place_of(double value) const;

    /// Round ticks whose labels have room on an axis of this length, in units of the font's size.
    void choose_ticks(double length, bool is_horizontal);
    /// In units of the font's size.
    double widest_label() const;
    /// Whether the labels fit side by side.
    bool has_room(double length) const;

    /// For gnuplot's axis 'x' or 'y'.
    std::string commands(char name, bool labelled, bool slanted = false) const;
};

}  // namespace spherebench::reports
