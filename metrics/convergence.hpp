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

enum class Sequence { too_short, two_grids, unchanged, converging, oscillating, diverging };

/// "too few grids", "oscillating", and so on.
std::string_view name_of(Sequence sequence);

struct Convergence {
    Sequence sequence = Sequence::too_short;
    /// Both NaN unless the sequence is converging.
    double order = NAN;
    double extrapolated = NAN;
    /// The grid convergence index of the finest value, as a fraction of it; NaN where there is none.
    double index = NAN;
    /// The least ratio of two resolutions that were used.
    double least_ratio = NAN;
    GridValue finest;

    /// The value that the observed order predicts at a resolution; NaN unless the sequence is converging.
    double predict(double resolution) const;
};

/// Richardson extrapolation from the three finest of distinct resolutions, at any ratios, with a safety
/// factor of 1.25 on the index. Two give an index alone, with first order assumed and a factor of 3.
/// The procedure is that of Celik et al. (2008), J. Fluids Eng. 130. Differences up to `noise` count as none.
Convergence assess_convergence(std::vector<GridValue> values, double noise = 0);

}  // namespace spherebench::metrics
