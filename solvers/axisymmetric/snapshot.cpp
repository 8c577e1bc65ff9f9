#include "spherebench/axisymmetric/snapshot.hpp"

#include "spherebench/protocol/snapshot.hpp"

namespace spherebench::axisymmetric {

void write_snapshot(const Path& path, const Equations& equations, const Vector& x, double time, double up) {
    const int n = equations.points;
    const std::vector<double> nodes = spectral::lobatto(n).nodes;
    const spectral::Basis pressure(n - 1, n);
    std::vector<double> z;
    std::vector<double> r;
    std::array<std::vector<double>, 4> values;
    for (std::size_t e = 0; e < equations.mesh.elements.size(); ++e) {
        const auto local = [&](int index) {
            const int unknown = equations.unknowns.of_element[e][index];
            return unknown == Unknowns::none ? 0 : x[unknown];
        };
        for (int node = 0; node < n * n; ++node) {
            const Point point = equations.mesh.elements[e].at(nodes[node % n], nodes[node / n]);
            z.push_back(up * point.z);
            r.push_back(point.r);
            double p = 0;
            for (int a = 0; a < (n - 1) * (n - 1); ++a) p += pressure.product(node, a) * local(2 * n * n + a);
            // The coefficients of cos and sin in mode 0, and then in mode 1, which holds the radial velocity.
            values[0].insert(values[0].end(), {0, 0, local(n * n + node), 0});
            values[1].insert(values[1].end(), {0, 0, 0, local(n * n + node)});
            values[2].insert(values[2].end(), {up * local(node), 0, 0, 0});
            values[3].insert(values[3].end(), {p, 0, 0, 0});
        }
    }
    Hdf5Writer file(path);
    protocol::write_header(file, {.kind = "spectral",
                                  .time = time,
                                  .particle_velocity = {0, 0, up * x[Unknowns::sphere]},
                                  .sharp_interface = true});
    Shape shape{equations.mesh.elements.size(), nodes.size(), nodes.size()};
    file.write("nodes", nodes);
    file.write("z", shape, z.data());
    file.write("r", shape, r.data());
    shape.insert(shape.end(), {2, 2});
    for (int c = 0; c < 4; ++c) file.write(std::string(1, "uvwp"[c]), shape, values[c].data());
    file.commit();
}

}  // namespace spherebench::axisymmetric
