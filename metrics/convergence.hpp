#pragma once

#include <cmath>
#include <string_view>
#include <vector>

namespace spherebench::metrics {

/// A quantity on one grid.
struct GridValue {
    /// In cells a length.
    double resolution = 0;
    double value = 0;
};

/// Fewer grids cannot give both an order and a limit.
inline constexpr std::size_t fewest_grids = 3;
/// Only this many of the finest grids are fitted. Coarser ones seldom follow the same law.
inline constexpr std::size_t most_grids = 5;

enum class Sequence {
    too_short,
    two_grids,
    unchanged,
    converging,
    /// The values move one way, at an order that no scheme has.
    implausible,
    /// They move one way, and scatter too much about every power law.
    erratic,
    oscillating,
    /// The steps between them do not shrink, and they move away from the right value.
    diverging,
};

/// "too few grids", "oscillating", and so on.
std::string_view name_of(Sequence sequence);

struct Interval {
    double low = NAN;
    double high = NAN;

    double width() const { return high - low; }
};

struct Convergence {
    Sequence sequence = Sequence::too_short;
    /// The observed order. NaN unless the sequence is converging, or its order is implausible.
    double order = NAN;
    /// NaN unless the sequence is converging.
    double extrapolated = NAN;
    /// The grid convergence index of the finest value, as a fraction of it; NaN where there is none.
    double index = NAN;
    /// The least ratio of two resolutions that were used.
    double least_ratio = NAN;
    GridValue finest;

    /// The best estimate of the value on an infinitely fine grid, for any sequence of three grids or more.
    double limit = NAN;
    /// The limits that the grids allow with the scatter that they show, and with the scatter that so few
    /// grids may hide.
    Interval likely, possible;
    /// The standard deviation of the values about the fit. Three grids mostly show none.
    double scatter = NAN;
    /// The fit is extrapolated + coefficient * (finest resolution / resolution)^order.
    double coefficient = NAN;

    /// The fit's value at a resolution; NaN unless the sequence is converging.
    double predict(double resolution) const;
};

/// What is known of a sequence besides its values.
struct SequenceContext {
    /// Differences up to this count as none.
    double noise = 0;
    /// The right value, if it is known.
    double exact = NAN;
    /// The error of a spectral method falls faster than any usual order.
    bool spectral = false;
};

/// Fits f0 + c h^p to the five finest of distinct resolutions, by the weighted least squares of Eca &
/// Hoekstra (2014), J. Comput. Phys. 262. For three grids that is the extrapolation of Celik et al. (2008),
/// J. Fluids Eng. 130, whose grid convergence index it also gives. Both papers give the uncertainty of a
/// grid's value only; docs/series.md explains that of the limit.
Convergence assess_convergence(std::vector<GridValue> values, const SequenceContext& context = {});

}  // namespace spherebench::metrics
