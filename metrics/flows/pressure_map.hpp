#pragma once

#include "spherebench/metrics/flow.hpp"
#include "spherebench/metrics/flows/outline.hpp"

namespace spherebench::metrics {

/// c_p on the two halves of the sphere, projected on the horizontal plane as in Uhlmann & Dusek (2014).
struct PressureMap {
    /// The nodes on a line from the centre of the disc to its rim. They run fastest, and then the azimuth.
    static constexpr std::size_t nodes_on_spoke = 31;

    /// "cp_map": x_pH, x_Hz_perp, and the smoothed cp_upstream and cp_downstream.
    Curve nodes;
    /// The maximum and the point of the path's axis, upstream in view 0 and downstream in 1. x_pH is `along`.
    std::vector<Outline> marks;
};

/// Nothing unless the whole wall has a pressure that varies, and the field reaches two diameters upstream.
std::optional<PressureMap> pressure_map(const Flow& flow);

}  // namespace spherebench::metrics
