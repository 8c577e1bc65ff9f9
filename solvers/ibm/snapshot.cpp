#include "spherebench/ibm/snapshot.hpp"

#include <cmath>

#include "spherebench/protocol/snapshot.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::ibm {
namespace {

const std::array<std::string, 4> variable_names{"u", "v", "w", "p"};

/// Cubic interpolation along one axis, which holds the end values beyond the ends.
struct Stencil {
    Stencil(const std::vector<double>& nodes, double position) {
        position = std::clamp(position, nodes.front(), nodes.back());
        const Index above = std::upper_bound(nodes.begin(), nodes.end(), position) - nodes.begin();
        first = std::clamp<Index>(above - 2, 0, std::ssize(nodes) - 4);
        for (Index a = 0; a < 4; ++a) {
            for (Index b = 0; b < 4; ++b) {
                if (a != b)
                    weights[a] *= (position - nodes[first + b]) / (nodes[first + a] - nodes[first + b]);
            }
        }
    }

    double apply(const double* values, Index stride) const {
        double sum = 0;
        for (Index a = 0; a < 4; ++a) sum += weights[a] * values[(first + a) * stride];
        return sum;
    }

    Index first;
    std::array<double, 4> weights{1, 1, 1, 1};
};

std::vector<double> read_axis(const Hdf5Reader& file, const std::string& name) {
    std::vector<double> nodes = file.read(name);
    if (nodes.size() < 4 || std::adjacent_find(nodes.begin(), nodes.end(),
                                               [](double a, double b) { return !(a < b); }) != nodes.end()) {
        throw InputError(
            "{}: \"{}\" must hold at least 4 ascending coordinates. Start from a snapshot of ibm",
            file.path().string(), name);
    }
    return nodes;
}

/// The values of a snapshot's variable at n x n points of a plane, `spacing` apart from `corner` on.
std::vector<double> sample_plane(const Hdf5Reader& file, const std::string& name, const Vector& corner,
                                 double spacing, Index n) {
    const protocol::Axes axes{read_axis(file, name + "/x"), read_axis(file, name + "/y"),
                              read_axis(file, name + "/z")};
    const Index nx = std::ssize(axes.x);
    const Index ny = std::ssize(axes.y);
    Stencil along_z(axes.z, corner[2]);
    std::vector<double> values(4 * nx * ny);
    const auto first_plane = static_cast<std::size_t>(std::exchange(along_z.first, 0));
    file.read_slab(name + "/values", {{first_plane, 0, 0}, {4, axes.y.size(), axes.x.size()}}, values.data());
    for (Index i = 0; i < nx * ny; ++i) values[i] = along_z.apply(&values[i], nx * ny);

    std::vector<double> rows(n * ny);
    for (Index i = 0; i < n; ++i) {
        const Stencil along_x(axes.x, corner[0] + spacing * static_cast<double>(i));
        for (Index j = 0; j < ny; ++j) rows[j * n + i] = along_x.apply(&values[j * nx], 1);
    }
    values.resize(n * n);
    for (Index j = 0; j < n; ++j) {
        const Stencil along_y(axes.y, corner[1] + spacing * static_cast<double>(j));
        for (Index i = 0; i < n; ++i) values[j * n + i] = along_y.apply(&rows[i], n);
    }
    return values;
}

}  // namespace

template <class Real>
void write_snapshot(Hdf5Writer& file, const Settings& settings, double time, const Flow<Real>& flow,
                    const Sphere& sphere) {
    const Grid grid = settings.grid;
    const Index n = grid.n;
    const double spacing = 1 / settings.resolution;
    const double width = static_cast<double>(n) * spacing;
    const Index first_i = std::lround(sphere.centre[0]) - n / 2;
    const Index first_j = std::lround(sphere.centre[1]) - n / 2;
    const Vector centre{sphere.centre[0] - static_cast<double>(first_i),
                        sphere.centre[1] - static_cast<double>(first_j), sphere.centre[2]};
    protocol::write_header(file, {.time = time,
                                  .particle_position = upright(settings, scaled(centre, spacing)),
                                  .particle_velocity = upright(settings, sphere.velocity),
                                  .ambient_velocity = upright(settings, flow.inflow()),
                                  .period = {width, width, 0},
                                  .sharp_interface = settings.scheme.sharp_interface});
    file.attribute("particle_spin", upright_spin(settings, scaled(sphere.spin, settings.resolution)));

    const auto plane_at = [&](Index k) { return settings.mirrored() ? grid.nz - 1 - k : k; };
    std::vector<Real> values(n * n);
    for (const int variable : {0, 1, 2, pressure_variable}) {
        protocol::Axes axes;
        for (Index i = 0; i < n; ++i) {
            axes.x.push_back(node_position(variable, {i, i, 0})[0] * spacing);
            axes.y.push_back(node_position(variable, {i, i, 0})[1] * spacing);
        }
        for (Index k = 0; k < grid.nz; ++k) {
            axes.z.push_back(upright(settings, node_position(variable, {0, 0, plane_at(k)}))[2] * spacing);
        }
        const Real sign = variable == 2 && settings.mirrored() ? -1 : 1;
        const auto fill = [&](std::size_t k, std::span<Real> plane) {
            flow.read(variable, plane_at(static_cast<Index>(k)), values);
            for (Index j = 0; j < n; ++j) {
                const Real* const row = &values[grid.wrap(first_j + j) * n];
                std::rotate_copy(row, row + grid.wrap(first_i), row + n, &plane[j * n]);
            }
            for (Real& value : plane) value *= sign;
        };
        protocol::write_variable<Real>(file, variable_names[variable], axes, fill);
    }
}

template <class Real>
void start_from_snapshot(const Hdf5Reader& file, const Settings& settings, Flow<Real>& flow, Sphere& sphere) {
    const protocol::SnapshotHeader header = protocol::read_header(file);
    if (header.kind != "rectilinear") {
        throw InputError(R"({}: is of kind "{}". Start from a rectilinear snapshot)", file.path().string(),
                         header.kind);
    }
    const double spacing = 1 / settings.resolution;
    sphere.velocity = {};
    if (file.has_attribute("particle_spin")) {
        sphere.spin = upright_spin(settings, scaled(protocol::read_vector(file, "particle_spin"), spacing));
    }
    Vector inflow{};
    for (const int c : {0, 1, 2}) inflow[c] = header.ambient_velocity[c] - header.particle_velocity[c];

    flow.assign(upright(settings, inflow), [&](int c, Index k, std::span<Real> plane) {
        Vector corner = node_position(c, {0, 0, k});
        for (const int axis : {0, 1, 2}) corner[axis] = (corner[axis] - sphere.centre[axis]) * spacing;
        corner = upright(settings, corner);
        for (const int axis : {0, 1, 2}) corner[axis] += header.particle_position[axis];
        const std::vector<double> values =
            sample_plane(file, variable_names[c], corner, spacing, settings.grid.n);
        const double sign = upright(settings, {1, 1, 1})[c];
        for (std::size_t i = 0; i < plane.size(); ++i) {
            plane[i] = static_cast<Real>(sign * (values[i] - header.particle_velocity[c]));
        }
    });
}

template void write_snapshot(Hdf5Writer&, const Settings&, double, const Flow<float>&, const Sphere&);
template void write_snapshot(Hdf5Writer&, const Settings&, double, const Flow<double>&, const Sphere&);
template void start_from_snapshot(const Hdf5Reader&, const Settings&, Flow<float>&, Sphere&);
template void start_from_snapshot(const Hdf5Reader&, const Settings&, Flow<double>&, Sphere&);

}  // namespace spherebench::ibm
