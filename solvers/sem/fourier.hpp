#pragma once

#include <array>
#include <span>

#include "spherebench/sem/lanes.hpp"
#include "spherebench/support/pages.hpp"

/// Functions of the angle, f = sum over m of cos_m cos(m theta) + sin_m sin(m theta), in blocks of eight
/// modes.
///
/// Vectors keep their Cartesian components. Since u_x + i u_y = (u_r + i u_theta) exp(i theta), this is the
/// usual decoupling of the viscous operator, numbered so that all three components of a mode share one
/// matrix. One lane then serves one matrix, and six right-hand sides share each load of it.
namespace spherebench::sem {

inline constexpr int most_blocks = 4;

/// One block of modes of a scalar.
struct Wave {
    Lanes cos;
    Lanes sin;
};

/// One block of modes of a vector.
struct VectorWave {
    Wave x;
    Wave y;
    Wave z;
};

inline Wave operator+(const Wave& a, const Wave& b) {
    return {a.cos + b.cos, a.sin + b.sin};
}
inline Wave operator-(const Wave& a, const Wave& b) {
    return {a.cos - b.cos, a.sin - b.sin};
}
/// The factor is rounded first.
inline Wave operator*(double a, const Wave& b) {
    return {static_cast<Real>(a) * b.cos, static_cast<Real>(a) * b.sin};
}
inline Wave operator*(const Lanes& a, const Wave& b) {
    return {a * b.cos, a * b.sin};
}
inline Wave& operator+=(Wave& a, const Wave& b) {
    return a = a + b;
}
inline VectorWave operator+(const VectorWave& a, const VectorWave& b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
}
inline VectorWave operator-(const VectorWave& a, const VectorWave& b) {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
}
inline VectorWave operator*(double a, const VectorWave& b) {
    return {a * b.x, a * b.y, a * b.z};
}
inline VectorWave operator*(const Lanes& a, const VectorWave& b) {
    return {a * b.x, a * b.y, a * b.z};
}
inline VectorWave& operator+=(VectorWave& a, const VectorWave& b) {
    a.x += b.x;
    a.y += b.y;
    a.z += b.z;
    return a;
}

/// The modes of a scalar or a vector at every node.
template <class Value>
class Field {
public:
    Field(int blocks, int nodes) : nodes_(nodes), values_(static_cast<std::size_t>(blocks) * nodes) {}

    Value* block(int index) { return values_.data() + index * nodes_; }
    const Value* block(int index) const { return values_.data() + index * nodes_; }

    /// Starts to load a node's values into the cache. An element's nodes are too scattered for the processor
    /// to foresee them.
    [[gnu::always_inline]] void prefetch(int node) const {
        for (std::size_t i = node; i < values_.size(); i += nodes_)
            simd::prefetch(reinterpret_cast<const Real*>(&values_[i]), coefficients_per_node);
    }

    /// All coefficients: block by block, then node by node.
    std::span<Real> coefficients() { return {reinterpret_cast<Real*>(values_.data()), count()}; }
    std::span<const Real> coefficients() const {
        return {reinterpret_cast<const Real*>(values_.data()), count()};
    }

    static constexpr int coefficients_per_node = sizeof(Value) / sizeof(Real);

private:
    std::size_t count() const { return values_.size() * coefficients_per_node; }

    int nodes_;
    LargeArray<Value> values_;
};

using ScalarField = Field<Wave>;
using VectorField = Field<VectorWave>;

inline int blocks_for(int modes) {
    return (modes + Lanes::size - 1) / Lanes::size;
}

inline Lanes mode_numbers(int block) {
    return Lanes::from([&](int lane) { return block * Lanes::size + lane; });
}

/// The derivative with respect to the angle.
inline Wave differentiate(const Wave& f, const Lanes& numbers) {
    return {numbers * f.sin, -1.0 * (numbers * f.cos)};
}

enum class Turn { to_cartesian, to_polar };

/// Turns the x and y of a node's vector from (r, theta) components to (x, y), or back, and drops the mode
/// that this adds past the last block. The two turns are adjoint.
template <Turn turn>
[[gnu::always_inline]] inline void turn_components(VectorWave* node, int blocks) {
    constexpr Real sign = turn == Turn::to_cartesian ? 1 : -1;
    // A product with cos(theta) or sin(theta) sends half of each mode up and half down. Mode 0 sends all up.
    const auto rising = [](const VectorWave& v) {
        return Wave{v.x.cos + sign * v.y.sin, v.x.sin - sign * v.y.cos};
    };
    const auto falling = [](const VectorWave& v) {
        return Wave{v.x.cos - sign * v.y.sin, v.x.sin + sign * v.y.cos};
    };
    const Lanes past_first = from_below(Lanes{}, Lanes{} + 1.0);
    Wave previous{};
    for (int block = 0; block < blocks; ++block) {
        VectorWave& v = node[block];
        const Wave up = block == 0 ? (-0.5 * past_first + 1.0) * rising(v) : 0.5 * rising(v);
        const Wave down = 0.5 * falling(v);
        const Wave next = block + 1 < blocks ? 0.5 * falling(node[block + 1]) : Wave{};
        const Wave risen{from_below(previous.cos, up.cos), from_below(previous.sin, up.sin)};
        const Wave fallen{from_above(down.cos, next.cos), from_above(down.sin, next.sin)};
        const Lanes has_sine = block == 0 ? past_first : Lanes{} + 1.0;
        v.x = {risen.cos + fallen.cos, has_sine * (risen.sin + fallen.sin)};
        v.y = sign * Wave{fallen.sin - risen.sin, has_sine * (risen.cos - fallen.cos)};
        previous = up;
    }
}

}  // namespace spherebench::sem
