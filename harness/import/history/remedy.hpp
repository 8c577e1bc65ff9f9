#pragma once

#include <fmt/core.h>

#include <cmath>
#include <functional>
#include <string>

#include "spherebench/harness/import/history/recording.hpp"

/// What the hints for a fall and for a drag share.
namespace spherebench::harness::hinting {

/// Further from the reference than any solver is, however coarse.
inline constexpr double far = 0.3;
/// A nearer record needs no other units; and other units must bring it this near, or the fit may be chance.
inline constexpr double close = 0.12;

inline double relative_error(double value, double expected) {
    return std::abs(value / expected - 1);
}

/// Another way to read the file: when it is right, and what to type.
struct Remedy {
    std::string condition;
    std::string flags;
    std::function<void(Recording&)> apply = [](Recording&) {};
};

inline std::string sentence_of(const Remedy& first, const Remedy& second = {}) {
    if (first.flags.empty() && !second.flags.empty()) return sentence_of(second);
    if (second.flags.empty()) return fmt::format(" If {}, {}.", first.condition, first.flags);
    const std::string_view give = "give ";
    const bool gives_both = first.flags.starts_with(give) && second.flags.starts_with(give);
    return fmt::format(" If {} and {}, {}{}.", first.condition, second.condition, first.flags,
                       gives_both ? second.flags.substr(give.size() - 1) : " and " + second.flags);
}

inline std::string up_flag(const std::string& axis) {
    return fmt::format("give --up{}{}", axis.starts_with('-') ? "=" : " ", axis);
}

}  // namespace spherebench::harness::hinting
