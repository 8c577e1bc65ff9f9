#include "spherebench/sem/refine.hpp"

namespace spherebench::sem {
namespace {

template <class Value>
void interpolate(int elements, const Space& from_space, const Field<Value>& from, const Space& to_space,
                 Field<Value>& to) {
    const Basis basis(from_space.basis.size, to_space.basis.size);
    for (int block = 0; block < to_space.blocks; ++block) {
        for (int element = 0; element < elements; ++element) {
            for (int q = 0; q < to_space.nodes_per_element(); ++q) {
                Value sum{};
                for (int a = 0; a < from_space.nodes_per_element(); ++a)
                    sum += basis.product(q, a) * from.block(block)[from_space.nodes_of(element)[a]];
                to.block(block)[to_space.nodes_of(element)[q]] = sum;
            }
        }
    }
}

}  // namespace

LinearState refine(const Discretization& from_grid, const FlowState& from, const Discretization& to_grid) {
    LinearState to(to_grid);
    const auto elements = static_cast<int>(to_grid.mesh.elements.size());
    interpolate(elements, from_grid.velocity, from.velocity, to_grid.velocity, to.velocity);
    interpolate(elements, from_grid.pressure, from.pressure, to_grid.pressure, to.pressure);
    to.motion[0] = from.motion;
    return to;
}

}  // namespace spherebench::sem
