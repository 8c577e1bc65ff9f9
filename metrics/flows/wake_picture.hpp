#pragma once

#include "spherebench/metrics/flow.hpp"
#include "spherebench/metrics/flows/outline.hpp"

namespace spherebench::metrics {

/// The wake at one instant, as Uhlmann & Dusek (2014) show it. View 0 looks along e_pHz_perp and has x_pH
/// `across`; view 1 looks along e_pH and has x_pHz_perp. `along` is z.
struct WakePicture {
    /// The surface on which lambda_2 has the given level.
    std::vector<Outline> vortices;
    /// The surface u_parallel = 1.2, or 0.88 of the sphere's speed if that is not near the paper's speeds.
    /// The paper shows none for a periodic flow, so a picture with a phase has none.
    std::vector<Outline> deficit;
    /// The contours of u_parallel from -0.4 to 1.2 in two planes through the path: the vertical one, and the
    /// one through e_pHz_perp, where `along` is x_parallel.
    std::vector<Outline> planes;
};

struct PictureSettings {
    /// Negative.
    double lambda_2 = 0;
    double phase = NAN;
    /// The picture reaches so far to either side of the path. A wider one is coarser.
    double half_width = 1.6;
};

/// It reaches nine diameters downstream, or to the end of the field. It is empty if the field does not cover
/// a diameter upstream and to each side, and three downstream.
WakePicture picture_wake(const Flow& flow, const PictureSettings& settings);

}  // namespace spherebench::metrics
