#pragma once

#include "spherebench/ibm/flow.hpp"
#include "spherebench/ibm/settings.hpp"

namespace spherebench::ibm {

/// Between the frame of the computation and that of the files, whose z points up. Each is its own inverse.
inline Vector upright(const Settings& settings, const Vector& vector) {
    return settings.mirrored() ? Vector{vector[0], vector[1], -vector[2]} : vector;
}
inline Vector upright_spin(const Settings& settings, const Vector& spin) {
    return settings.mirrored() ? Vector{-spin[0], -spin[1], spin[2]} : spin;
}

/// Writes a rectilinear snapshot in the frame of the grid. Of the periodic field it holds the period that has
/// the sphere in its middle.
template <class Real>
void write_snapshot(Hdf5Writer& file, const Settings& settings, double time, const Flow<Real>& flow,
                    const Sphere& sphere);

/// Sets the flow and the sphere's motion from such a snapshot, of any resolution, box and scheme, in the
/// frame in which the sphere is at rest.
template <class Real>
void start_from_snapshot(const Hdf5Reader& file, const Settings& settings, Flow<Real>& flow, Sphere& sphere);

}  // namespace spherebench::ibm
