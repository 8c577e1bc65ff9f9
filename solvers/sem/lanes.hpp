#pragma once

#include <algorithm>
#include <type_traits>

#include "spherebench/simd/pack.hpp"

namespace spherebench::sem {

/// Eight numbers, held in as many vector registers as this processor needs for them.
template <class Number>
struct alignas(8 * sizeof(Number)) LanesOf {
    static constexpr int size = 8;
    static constexpr int width = std::min<int>(size, simd::lanes<Number>);
    static constexpr int registers = size / width;
    using Register = typename simd::PackTypes<Number, width * sizeof(Number)>::Aligned;

    Register part[registers];

    Number operator[](int lane) const { return part[lane / width][lane % width]; }
    void set(int lane, double value) { part[lane / width][lane % width] = static_cast<Number>(value); }

    /// The lanes whose registers are make(0), make(1), ...
    template <class Make>
    [[gnu::always_inline]] static LanesOf from_registers(Make make) {
        return [&]<int... i>(std::integer_sequence<int, i...>) __attribute__((always_inline)) {
            return LanesOf{{make(i)...}};
        }
        (std::make_integer_sequence<int, registers>());
    }

    /// The lanes that hold value(0), value(1), ...; for set-up, not for inner loops.
    template <class Value>
    static LanesOf from(Value value) {
        LanesOf result{};
        for (int lane = 0; lane < size; ++lane) result.set(lane, value(lane));
        return result;
    }

    friend LanesOf operator+(const LanesOf& a, const LanesOf& b) {
        return from_registers([&](int i) { return a.part[i] + b.part[i]; });
    }
    friend LanesOf operator-(const LanesOf& a, const LanesOf& b) {
        return from_registers([&](int i) { return a.part[i] - b.part[i]; });
    }
    friend LanesOf operator*(const LanesOf& a, const LanesOf& b) {
        return from_registers([&](int i) { return a.part[i] * b.part[i]; });
    }
    friend LanesOf operator/(Number a, const LanesOf& b) {
        return from_registers([&](int i) { return a / b.part[i]; });
    }
    friend LanesOf operator*(Number a, const LanesOf& b) {
        return from_registers([&](int i) { return a * b.part[i]; });
    }
    friend LanesOf operator+(const LanesOf& a, Number b) {
        return from_registers([&](int i) { return a.part[i] + b; });
    }
    friend LanesOf& operator+=(LanesOf& a, const LanesOf& b) { return a = a + b; }
    friend LanesOf& operator-=(LanesOf& a, const LanesOf& b) { return a = a - b; }
};

/// The precision of the fields, and of the steps' arithmetic on them.
using Real = float;
using Lanes = LanesOf<Real>;
/// Matrices are assembled and factored in double, and only then rounded.
using PreciseLanes = LanesOf<double>;

template <class To, class Number>
To converted(const LanesOf<Number>& lanes) {
    return To::from([&](int lane) { return lanes[lane]; });
}

inline Lanes negative_part(const Lanes& a) {
    return Lanes::from_registers([&](int i) { return a.part[i] < 0 ? a.part[i] : Lanes::Register{}; });
}

/// In each lane, the value of the lane below; lane 0 takes the last of `previous`.
inline Lanes from_below(const Lanes& previous, const Lanes& a) {
    return Lanes::from_registers([&](int i) {
        return simd::pick<Lanes::width - 1>(i > 0 ? a.part[i - 1] : previous.part[Lanes::registers - 1],
                                            a.part[i]);
    });
}

/// In each lane, the value of the lane above; the last lane takes the first of `next`.
inline Lanes from_above(const Lanes& a, const Lanes& next) {
    return Lanes::from_registers([&](int i) {
        return simd::pick<1>(a.part[i], i + 1 < Lanes::registers ? a.part[i + 1] : next.part[0]);
    });
}

inline Lanes reversed(const Lanes& a) {
    return Lanes::from_registers([&](int i) {
        const Lanes::Register& source = a.part[Lanes::registers - 1 - i];
        return simd::pick<Lanes::width - 1, -1>(source, source);
    });
}

}  // namespace spherebench::sem
