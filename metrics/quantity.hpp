#pragma once

#include <string_view>
#include <vector>

#include "spherebench/metrics/error.hpp"
#include "spherebench/metrics/regime.hpp"

/// The one table of all that is measured or checked. Checks, baselines, tolerance files, reports and `list`
/// draw on it.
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
    /// It is no number: a fault is found, or not.
    holds,
    /// The paper's error, within the profile's limit.
    error,
    /// That, and within the profile's size factor of the reference.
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

struct Quantity {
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
    /// If not zero, a baseline keeps this sign or phase, and divides its drift by this.
    double drift_scale = 0;
    /// Zero for what only a plot shows.
    int decimals = 5;

    bool has_papers_error() const { return rule == Rule::error || rule == Rule::size; }
    bool needs_a_field() const { return needs == Data::field || needs == Data::pressure; }
};

/// In the order of the reports.
const std::vector<Quantity>& quantity_table();

/// Its row, or an empty one without a check.
const Quantity& quantity_named(std::string_view name);

/// The name under which `values` holds the quantity or, in another regime, its counterpart; else empty.
std::string stand_in(const std::string& name, const Quantities& values);

}  // namespace spherebench::metrics
