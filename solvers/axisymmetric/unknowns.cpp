#include "spherebench/axisymmetric/unknowns.hpp"

#include <array>
#include <cmath>
#include <map>

#include "spherebench/spectral/basis.hpp"

namespace spherebench::axisymmetric {
namespace {

enum class Variable { axial, radial, pressure };

/// A name for node (i, j) that is the same in all elements that share it.
std::array<int, 3> node_name(const Element& element, int index, int i, int j, int last) {
    const auto on_edge = [&](int from, int to, int along) -> std::array<int, 3> {
        const int a = element.vertices[from];
        const int b = element.vertices[to];
        if (along % last == 0) return {along == 0 ? a : b, -1, 0};
        return a < b ? std::array{a, b, along} : std::array{b, a, last - along};
    };
    if (j % last == 0) return j == 0 ? on_edge(0, 1, i) : on_edge(2, 3, i);
    if (i % last == 0) return i == 0 ? on_edge(0, 2, j) : on_edge(1, 3, j);
    return {-1 - index, i, j};
}

/// Whether a boundary other than the sphere holds the variable at zero there.
bool is_held(Variable variable, Point point, const Vessel& vessel) {
    const auto at = [](double place, double boundary) { return std::abs(place / boundary - 1) < 1e-9; };
    const bool ahead = at(point.z, -vessel.ahead);
    const bool side = at(point.r, vessel.radius);
    // Nothing else sets the level of the pressure in a closed vessel.
    if (variable == Variable::pressure) return vessel.closed() && ahead && side;
    if (ahead || (vessel.closed() && (side || at(point.z, vessel.behind)))) return true;
    return variable == Variable::radial && (point.r == 0 || (side && vessel.walls == Vessel::Walls::slip));
}

}  // namespace

Unknowns::Unknowns(const Mesh& mesh, int points) : of_element(mesh.elements.size()) {
    for (const Variable variable : {Variable::axial, Variable::radial, Variable::pressure}) {
        if (variable == Variable::pressure) velocities = size;
        const int n = variable == Variable::pressure ? points - 1 : points;
        const std::vector<double> nodes = spectral::lobatto(n).nodes;
        std::map<std::array<int, 3>, int> known;
        for (int e = 0; e < std::ssize(mesh.elements); ++e) {
            const Element& element = mesh.elements[e];
            for (int node = 0; node < n * n; ++node) {
                const int i = node % n;
                const int j = node / n;
                const auto [entry, is_new] = known.try_emplace(node_name(element, e, i, j, n - 1), none);
                if (element.on_wall() && j == 0 && variable != Variable::pressure) {
                    entry->second = variable == Variable::axial ? sphere : none;
                } else if (is_new && !is_held(variable, element.at(nodes[i], nodes[j]), mesh.vessel)) {
                    entry->second = size++;
                }
                of_element[e].push_back(entry->second);
            }
        }
    }
    for (std::vector<int>& list : of_element) list.push_back(sphere);
}

}  // namespace spherebench::axisymmetric
