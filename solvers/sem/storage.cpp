#include "spherebench/sem/storage.hpp"

#include "spherebench/support/error.hpp"

namespace spherebench::sem {
namespace {

/// Calls visit(name, space, field) for each field of a LinearState, and visit(name, values) for each motion.
template <class State, class Visit>
void for_each_linear(const Discretization& grid, const std::string& prefix, State& state, Visit visit) {
    visit(prefix + "velocity", grid.velocity, state.velocity);
    visit(prefix + "momentum_next", grid.velocity, state.momentum_next);
    visit(prefix + "momentum_after", grid.velocity, state.momentum_after);
    visit(prefix + "pressure", grid.pressure, state.pressure);
    for (int j = 0; j < 3; ++j) visit(fmt::format("{}motion_{}", prefix, j), state.motion[j]);
}

/// The same for a FlowState.
template <class State, class Visit>
void for_each_member(const Discretization& grid, State& state, Visit visit) {
    visit("velocity", grid.velocity, state.velocity);
    visit("pressure", grid.pressure, state.pressure);
    visit("velocity_remainder", grid.velocity, state.velocity_remainder);
    visit("pressure_remainder", grid.pressure, state.pressure_remainder);
    visit("advection", grid.velocity, state.advection);
    visit("motion", state.motion);
    visit("load", state.load);
    for_each_linear(grid, "change_", state.change, visit);
}

/// The places in Field::coefficients() of a checkpoint's values.
std::vector<std::size_t> stored_order(const Discretization& grid, const Space& space, std::size_t per_node) {
    std::vector<std::size_t> order;
    for (int block = 0; block < space.blocks; ++block) {
        for (int element = 0; element < std::ssize(grid.mesh.elements); ++element) {
            for (int k = 0; k < space.nodes_per_element(); ++k) {
                const std::size_t first = (block * space.slots() + space.nodes_of(element)[k]) * per_node;
                for (std::size_t i = 0; i < per_node; ++i) order.push_back(first + i);
            }
        }
    }
    return order;
}

struct Saver {
    template <class Value>
    void operator()(const std::string& name, const Space& space, const Field<Value>& field) const {
        std::vector<Real> values;
        for (const std::size_t place : stored_order(grid, space, field.coefficients_per_node))
            values.push_back(field.coefficients()[place]);
        file.write(name, {values.size()}, values.data());
    }
    void operator()(const std::string& name, const Freedoms& values) const { file.attribute(name, values); }

    Hdf5Writer& file;
    const Discretization& grid;
};

struct Loader {
    template <class Value>
    void operator()(const std::string& name, const Space& space, Field<Value>& field) const {
        const std::vector<double> values = file.read(name);
        const std::vector<std::size_t> order = stored_order(grid, space, field.coefficients_per_node);
        if (values.size() != order.size()) {
            throw InputError(
                "{}: was written for another mesh, order or number of modes. Resume with the settings that "
                "wrote it, or start the run again",
                file.path().string());
        }
        for (std::size_t i = 0; i < order.size(); ++i)
            field.coefficients()[order[i]] = static_cast<Real>(values[i]);
    }
    void operator()(const std::string& name, Freedoms& values) const {
        std::copy_n(file.numbers(name, 6).begin(), 6, values.begin());
    }

    const Hdf5Reader& file;
    const Discretization& grid;
};

Wave pressure_at(const Discretization& grid, const ScalarField& pressure, int element, int q, int block) {
    Wave sum{};
    for (int a = 0; a < grid.pressure.nodes_per_element(); ++a) {
        sum += grid.pressure.basis.product(q, a) * pressure.block(block)[grid.pressure.nodes_of(element)[a]];
    }
    return sum;
}

}  // namespace

void write_fields(Hdf5Writer& file, const Discretization& grid, const FlowState& state, double up) {
    const Space& space = grid.velocity;
    std::vector<double> z;
    std::vector<double> r;
    std::array<std::vector<double>, 4> values;
    for (int element = 0; element < std::ssize(grid.mesh.elements); ++element) {
        for (int q = 0; q < space.nodes_per_element(); ++q) {
            const int node = space.nodes_of(element)[q];
            z.push_back(up * space.points[node].z);
            r.push_back(space.points[node].r);
            for (int block = 0; block < space.blocks; ++block) {
                const VectorWave& u = state.velocity.block(block)[node];
                const std::array waves{u.x, u.y, up * u.z,
                                       pressure_at(grid, state.pressure, element, q, block)};
                for (int lane = 0; lane < Lanes::size && block * Lanes::size + lane < space.modes; ++lane) {
                    for (int c = 0; c < 4; ++c) {
                        values[c].insert(values[c].end(), {waves[c].cos[lane], waves[c].sin[lane]});
                    }
                }
            }
        }
    }
    const auto points = static_cast<std::size_t>(space.basis.size);
    file.write("nodes", lobatto(space.basis.size).nodes);
    file.write("z", {grid.mesh.elements.size(), points, points}, z.data());
    file.write("r", {grid.mesh.elements.size(), points, points}, r.data());
    const Shape shape{grid.mesh.elements.size(), points, points, static_cast<std::size_t>(space.modes), 2};
    for (int c = 0; c < 4; ++c) file.write(std::string(1, "uvwp"[c]), shape, values[c].data());
}

void save_state(Hdf5Writer& file, const Discretization& grid, const FlowState& state) {
    if (state.start) return for_each_linear(grid, "", *state.start, Saver{file, grid});
    for_each_member(grid, state, Saver{file, grid});
}

void load_state(const Hdf5Reader& file, const Discretization& grid, FlowState& state) {
    if (file.has_attribute("load")) return for_each_member(grid, state, Loader{file, grid});
    // The first release stored the whole state, and no change.
    LinearState whole(grid);
    for_each_linear(grid, "", whole, Loader{file, grid});
    state.restart(std::move(whole));
}

}  // namespace spherebench::sem
