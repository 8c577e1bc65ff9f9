#pragma once

#include <string_view>

#include "spherebench/metrics/regime.hpp"

/// What defines a quantity that is measured or checked, and the usual forms of such a row.
namespace spherebench::metrics {

/// Is this a solution at all? Is it the right kind of motion? How close is it?
enum class Group { integrity, physics, accuracy };

/// What a quantity needs beyond the vertical speed.
enum class Data { none, sideways, spin, position, field, pressure };

std::string_view name_of(Group group);
std::string_view name_of(Data data);

/// How a quantity is checked.
enum class Rule {
    none,
    /// There is no value to compare: the check fails if a fault is found.
    holds,
    /// The paper's error, within the profile's limit.
    error,
    /// The same, and the value is within the profile's size factor of the reference.
    size,
    /// The largest difference from the reference's curve, within the profile's limit.
    curve,
    /// The rest have one limit under every profile.
    at_most,
    at_least,
    within,
    within_degrees,
    within_factor,
};

/// A set of regimes.
class Regimes {
public:
    Regimes() = default;
    constexpr Regimes(std::initializer_list<Regime> regimes) {
        for (const Regime regime : regimes) bits_ |= 1U << static_cast<unsigned>(regime);
    }
    constexpr bool contains(Regime regime) const {
        return (bits_ >> static_cast<unsigned>(regime) & 1U) != 0;
    }
    constexpr Regimes operator|(Regimes other) const {
        other.bits_ |= bits_;
        return other;
    }

private:
    unsigned bits_ = 0;
};

struct Definition {
    std::string_view name;
    std::string_view meaning;
    /// The regimes of a reference in which it is checked.
    Regimes regimes;
    Data needs = Data::none;
    Group group = Group::accuracy;
    Rule rule = Rule::none;
    double limit = 0;
    /// What usually makes its check fail.
    std::string_view cause;
    /// The quantity by whose reference its error is divided.
    std::string_view scale = "u_pV";
    /// What stands for it in the other regimes.
    std::string_view counterpart;
    /// The paper's notation, in LaTeX.
    std::string_view symbol;
    /// The curve that Rule::curve compares.
    std::string_view curve;
    /// If not zero, a baseline also stores this sign or phase, and its drift is divided by this number.
    double drift_scale = 0;
    /// Zero for what only a plot shows.
    int decimals = 5;

    bool has_papers_error() const { return rule == Rule::error || rule == Rule::size; }
    /// Whether symmetry makes it zero in this regime, apart from the remains of a perturbation.
    bool vanishes_in(Regime regime) const {
        return (needs == Data::sideways || needs == Data::spin) &&
               (regime == Regime::steady_vertical || regime == Regime::axisymmetric);
    }
    bool needs_a_field() const { return needs == Data::field || needs == Data::pressure; }
};

namespace row {

/// A law of the physics, whose limit no profile changes.
constexpr Definition law(std::string_view name, std::string_view meaning, Regimes regimes, Data needs,
                         Rule rule, double limit, std::string_view cause, int decimals = 3,
                         double drift_scale = 0) {
    return {name, meaning, regimes, needs, Group::physics, rule,    limit, cause,
            "",   "",      "",      "",    drift_scale,    decimals};
}

/// A value that has the paper's error.
constexpr Definition value(std::string_view name, std::string_view meaning, Regimes regimes, Data needs,
                           Rule rule, std::string_view cause, std::string_view symbol,
                           std::string_view counterpart = "", std::string_view scale = "u_pV") {
    return {name, meaning, regimes, needs, Group::accuracy, rule, 0, cause, scale, counterpart, symbol};
}

constexpr Definition profile(std::string_view name, std::string_view meaning, Regimes regimes, Data needs,
                             std::string_view cause) {
    return {name,
            meaning,
            regimes,
            needs,
            Group::accuracy,
            Rule::curve,
            0,
            cause,
            "",
            "",
            "",
            name.substr(name.find(':') + 1)};
}

}  // namespace row
}  // namespace spherebench::metrics
