#include "spherebench/harness/campaign/start_field.hpp"

#include <algorithm>
#include <cmath>

#include "spherebench/harness/import/field/fields.hpp"
#include "spherebench/harness/launch/run_folder.hpp"
#include "spherebench/metrics/signal.hpp"
#include "spherebench/protocol/snapshot.hpp"

namespace spherebench::harness {
namespace {

using metrics::Vec3;

/// Nodes from -below to above, a thirtieth of a diameter apart at the sphere's centre and ever more beyond.
std::vector<double> stretched_axis(double below, double above) {
    constexpr double growth = 1.0 / 25;
    constexpr double scale = 1.0 / 30 / growth;
    const auto count = [](double length) {
        return static_cast<int>(std::ceil(std::asinh(length / scale) / growth));
    };
    std::vector<double> nodes;
    for (int i = -count(below); i <= count(above); ++i) nodes.push_back(scale * std::sinh(growth * i));
    return nodes;
}

/// From the fluid that sticks to the wall.
Vec3 spin_of(const metrics::Flow& flow) {
    constexpr double radius = metrics::sphere_radius + 1e-6;
    Vec3 spin;
    for (const Vec3 axis : {metrics::e_x, metrics::e_y, metrics::e_z}) {
        const auto at = [&](double distance) {
            return flow.velocity(distance * axis).value_or(flow.particle_velocity);
        };
        spin = spin + 1 / (4 * radius) * cross(axis, at(radius) - at(-radius));
    }
    return spin;
}

protocol::Vector as_array(Vec3 v) {
    return {v.x, v.y, v.z};
}

void write_on_grid(const metrics::Flow& flow, const protocol::Request& request, const Path& path) {
    const protocol::Domain& domain = request.domain;
    const double half_width = std::max(domain.width, domain.diameter) / 2;
    const bool rises = !request.is_fixed() && request.density_ratio < 1;
    const protocol::Axes axes{stretched_axis(half_width, half_width), stretched_axis(half_width, half_width),
                              rises ? stretched_axis(domain.downstream, domain.upstream)
                                    : stretched_axis(domain.upstream, domain.downstream)};
    const Vec3 spin = spin_of(flow);
    const std::size_t plane_size = axes.x.size() * axes.y.size();
    std::vector<std::array<float, 3>> values(plane_size * axes.z.size());
    for (std::size_t column = 0; column < plane_size; ++column) {
        // Where the field does not reach, the fluid keeps the velocity that it had further upstream.
        Vec3 velocity = flow.ambient_velocity;
        for (std::size_t step = 0; step < axes.z.size(); ++step) {
            const std::size_t k = rises ? axes.z.size() - 1 - step : step;
            const Vec3 offset{axes.x[column % axes.x.size()], axes.y[column / axes.x.size()], axes.z[k]};
            velocity = norm(offset) <= metrics::sphere_radius ? flow.particle_velocity + cross(spin, offset)
                                                              : flow.velocity(offset).value_or(velocity);
            std::ranges::copy(as_array(velocity), values[k * plane_size + column].begin());
        }
    }

    Hdf5Writer file(path);
    protocol::write_header(file, {.time = flow.time,
                                  .particle_velocity = as_array(flow.particle_velocity),
                                  .ambient_velocity = as_array(flow.ambient_velocity),
                                  .sharp_interface = true});
    file.attribute("particle_spin", as_array(spin));
    for (const int c : {0, 1, 2}) {
        protocol::write_variable<float>(file, std::string(1, "uvw"[c]), axes,
                                        [&](std::size_t k, std::span<float> plane) {
                                            for (std::size_t i = 0; i < plane_size; ++i)
                                                plane[i] = values[k * plane_size + i][c];
                                        });
    }
    file.commit();
}

}  // namespace

Path start_field_in(const Path& folder, const Path& snapshot) {
    const bool spectral = exists(snapshot) && is_snapshot(snapshot) &&
                          protocol::read_header(Hdf5Reader(snapshot)).kind == "spectral";
    return spectral ? folder / start_field_name : snapshot;
}

Path prepare_start_field(const Path& folder, const Path& snapshot, const protocol::Request& request) {
    Path place = start_field_in(folder, snapshot);
    if (place != snapshot && !exists(place)) write_on_grid(*open_snapshot(snapshot), request, place);
    return place;
}

}  // namespace spherebench::harness
