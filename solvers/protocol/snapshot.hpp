#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "spherebench/protocol/sphere_state.hpp"
#include "spherebench/support/hdf5.hpp"

namespace spherebench::protocol {

/// The root attributes of a snapshot of any kind. Vectors are in the frame of the stored field, with z up.
struct SnapshotHeader {
    std::string kind = "rectilinear";
    double time = 0;
    Vector particle_position{};
    Vector particle_velocity{};
    Vector ambient_velocity{};
    Vector period{};  ///< Zero along an axis that is not periodic.
    bool sharp_interface = false;
};

/// An attribute of three finite numbers.
Vector read_vector(const Hdf5Reader& file, const std::string& name);

void write_header(Hdf5Writer& file, const SnapshotHeader& header);
SnapshotHeader read_header(const Hdf5Reader& file);

/// The ascending coordinates of one variable's nodes.
struct Axes {
    std::vector<double> x;
    std::vector<double> y;
    std::vector<double> z;
};

/// Writes the group "u", "v", "w" or "p" of a rectilinear snapshot, in float or double.
/// `fill(k, plane)` stores the values at z[k] in `plane`, with x running fastest.
template <class Real>
void write_variable(Hdf5Writer& file, const std::string& name, const Axes& axes,
                    const std::function<void(std::size_t, std::span<Real>)>& fill) {
    file.write(name + "/x", axes.x);
    file.write(name + "/y", axes.y);
    file.write(name + "/z", axes.z);
    file.create<Real>(name + "/values", {axes.z.size(), axes.y.size(), axes.x.size()});
    std::vector<Real> plane(axes.y.size() * axes.x.size());
    for (std::size_t k = 0; k < axes.z.size(); ++k) {
        fill(k, plane);
        file.write_slab(name + "/values", {{k, 0, 0}, {1, axes.y.size(), axes.x.size()}}, plane.data());
    }
}

}  // namespace spherebench::protocol
