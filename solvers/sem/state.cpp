#include "spherebench/sem/state.hpp"

namespace spherebench::sem {
namespace {

template <class Value>
void subtract(const Field<Value>& other, Field<Value>& field) {
    const std::span<Real> values = field.coefficients();
    for (std::size_t i = 0; i < values.size(); ++i) values[i] -= other.coefficients()[i];
}

template <class Value>
void add_compensated(const Space& space, const Field<Value>& change, Field<Value>& sum,
                     Field<Value>& remainder) {
    space.for_each_node([&](int block, int node) {
        const Value before = sum.block(block)[node];
        const Value addend = change.block(block)[node] + remainder.block(block)[node];
        const Value after = before + addend;
        sum.block(block)[node] = after;
        remainder.block(block)[node] = addend - (after - before);
    });
}

}  // namespace

LinearState::LinearState(const Discretization& grid)
    : velocity(grid.velocity.make_field<VectorWave>()),
      momentum_next(velocity),
      momentum_after(velocity),
      pressure(grid.pressure.make_field<Wave>()) {}

FlowState::FlowState(const Discretization& grid)
    : velocity(grid.velocity.make_field<VectorWave>()),
      pressure(grid.pressure.make_field<Wave>()),
      velocity_remainder(velocity),
      pressure_remainder(pressure),
      advection(velocity),
      change(grid) {}

void FlowState::restart(LinearState whole) {
    velocity = whole.velocity;
    pressure = whole.pressure;
    motion = whole.motion[0];
    for (const auto values :
         {velocity_remainder.coefficients(), pressure_remainder.coefficients(), advection.coefficients()})
        std::fill(values.begin(), values.end(), Real{0});
    load = {};
    change = whole;
    start = std::move(whole);
}

void FlowState::add_change(const Discretization& grid) {
    if (start) {
        subtract(start->velocity, change.velocity);
        subtract(start->momentum_next, change.momentum_next);
        subtract(start->momentum_after, change.momentum_after);
        subtract(start->pressure, change.pressure);
        for (int i = 0; i < 18; ++i) change.motion[i / 6][i % 6] -= start->motion[i / 6][i % 6];
        start.reset();
    }
    add_compensated(grid.velocity, change.velocity, velocity, velocity_remainder);
    add_compensated(grid.pressure, change.pressure, pressure, pressure_remainder);
    for (int i = 0; i < 6; ++i) motion[i] += change.motion[0][i];
}

}  // namespace spherebench::sem
