#include "spherebench/reports/plots/axis.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "spherebench/reports/plots/markup.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reports {
namespace {

/// Of numbers that are a step apart, for printf.
std::string tick_format(const Axis& axis) {
    if (std::max(-axis.low, axis.high) >= 1e6) return "%g";
    return fmt::format("%.{}f", std::max(0, static_cast<int>(-std::floor(std::log10(axis.step) + 1e-9))));
}

void set_linear_ticks(Axis& axis, double count) {
    const double rough = axis.span() / count;
    const double power = std::pow(10, std::floor(std::log10(rough)));
    axis.step = power * (rough < 1.5 * power ? 1 : rough < 3.2 * power ? 2 : rough < 7 * power ? 5 : 10);
    const std::string format = tick_format(axis);
    axis.ticks.clear();
    for (auto i = std::lround(std::ceil(axis.low / axis.step - 1e-9));; ++i) {
        const double at = static_cast<double>(i) * axis.step;
        if (at > axis.high + 1e-9 * axis.step) return;
        const std::string digits = format == "%g" ? fmt::format("{:g}", std::abs(at))
                                                  : fixed(std::abs(at), std::stoi(format.substr(2)));
        axis.ticks.push_back({at, (at < 0 ? "−" : "") + digits});
    }
}

void set_logarithmic_ticks(Axis& axis) {
    const double decades = std::log10(axis.high / axis.low);
    const int stride = 1 + static_cast<int>(decades / 7);
    for (auto power = static_cast<int>(std::floor(std::log10(axis.low))); power <= std::log10(axis.high);
         power += stride) {
        for (const int digit : {1, 2, 3, 5, 7}) {
            const double at = digit * std::pow(10, power);
            const bool fits = digit == 1 || decades < (digit == 2 || digit == 5 ? 2.5 : 1);
            if (fits && at >= axis.low && at <= axis.high)
                axis.ticks.push_back({at, fmt::format("{:g}", at)});
        }
    }
}

}  // namespace

void Axis::include(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
}

void Axis::set(metrics::Window range) {
    low = std::min(range.start, range.end);
    high = std::max(range.start, range.end);
    reversed = range.start > range.end;
}

void Axis::widen(double length) {
    const double margin = std::max(0.0, length - span()) / 2;
    low -= margin;
    high += margin;
}

double Axis::place_of(double value) const {
    const double share = logarithmic ? std::log(value / low) / std::log(high / low) : (value - low) / span();
    return reversed ? 1 - share : share;
}

void Axis::choose_ticks(double length, bool is_horizontal) {
    if (logarithmic) return set_logarithmic_ticks(*this);
    double count = std::clamp(length / (is_horizontal ? 3.5 : 2.2), 2.5, 6.0);
    set_linear_ticks(*this, count);
    while (is_horizontal && !has_room(length)) set_linear_ticks(*this, count /= 1.3);
}

double Axis::widest_label() const {
    double widest = 0;
    for (const Tick& tick : ticks) widest = std::max(widest, text_width(tick.label, false));
    return widest;
}

bool Axis::has_room(double length) const {
    return std::ranges::adjacent_find(ticks, [&](const Tick& a, const Tick& b) {
               return length * std::abs(place_of(b.at) - place_of(a.at)) <
                      (text_width(a.label, false) + text_width(b.label, false)) / 2 + 0.6;
           }) == ticks.end();
}

std::string Axis::commands(char name, bool labelled, bool slanted) const {
    std::vector<std::string> listed;
    listed.reserve(ticks.size());
    // gnuplot takes a tick's label for a format.
    for (const Tick& tick : ticks)
        listed.push_back(fmt::format(
            "{} {:.9g}", gnuplot_string(labelled ? join(split(tick.label, '%'), "%%") : ""), tick.at));
    return fmt::format("{1}set logscale {0}\nset {0}range [{2:.9g}:{3:.9g}]\n", name, logarithmic ? "" : "un",
                       reversed ? high : low, reversed ? low : high) +
           (step > 0
                ? fmt::format("set {}tics {:g} format \"{}\"", name, step, labelled ? tick_format(*this) : "")
                : fmt::format("set {}tics ({})", name, join(listed))) +
           (name == 'y' ? " offset 0.5,0"
            : slanted   ? " rotate by 45 right offset 0,0"
                        : " norotate center offset 0,0.25") +
           " noenhanced scale 0.6\n";
}

}  // namespace spherebench::reports
