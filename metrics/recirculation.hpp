#pragma once

#include "spherebench/metrics/flow.hpp"

namespace spherebench::metrics {

struct Recirculation {
    /// Zero without reversed flow. NaN if the wake holds a NaN, or the reversed flow may end where the flow
    /// has no value.
    double length = 0;
    /// The point that sets it, from the sphere's centre.
    double x_pH = 0;
    double z = 0;
};

/// L_r of Uhlmann & Dusek (2014): the largest distance from the sphere's surface to the curve u_parallel = 0,
/// in the plane of the vertical and the sphere's velocity. It is sought up to six diameters from the centre,
/// and half a period.
Recirculation measure_recirculation(const Flow& flow);

}  // namespace spherebench::metrics
