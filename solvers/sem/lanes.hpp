#pragma once

#include "spherebench/simd/pack.hpp"

namespace spherebench::sem {

/// Eight doubles, held in as many vector registers as this processor needs for them.
struct alignas(64) Lanes {
    static constexpr int size = 8;
    static constexpr int width = simd::lanes<double>;
    static constexpr int registers = size / width;
    using Register = simd::Pack<double>;

    Register part[registers];

    double operator[](int lane) const { return part[lane / width][lane % width]; }
    void set(int lane, double value) { part[lane / width][lane % width] = value; }

    /// The lanes whose registers are make(0), make(1), ...
    template <class Make>
    [[gnu::always_inline]] static Lanes from_registers(Make make) {
        return [&]<int... i>(std::integer_sequence<int, i...>) __attribute__((always_inline)) {
            return Lanes{{make(i)...}};
        }
        (std::make_integer_sequence<int, registers>());
    }

    /// The lanes that hold value(0), value(1), ...; for set-up, not for inner loops.
    template <class Value>
    static Lanes from(Value value) {
        Lanes result{};
        for (int lane = 0; lane < size; ++lane) result.set(lane, value(lane));
        return result;
    }
};

inline Lanes operator+(const Lanes& a, const Lanes& b) {
    return Lanes::from_registers([&](int i) { return a.part[i] + b.part[i]; });
}
inline Lanes operator-(const Lanes& a, const Lanes& b) {
    return Lanes::from_registers([&](int i) { return a.part[i] - b.part[i]; });
}
inline Lanes operator*(const Lanes& a, const Lanes& b) {
    return Lanes::from_registers([&](int i) { return a.part[i] * b.part[i]; });
}
inline Lanes operator/(double a, const Lanes& b) {
    return Lanes::from_registers([&](int i) { return a / b.part[i]; });
}
inline Lanes operator*(double a, const Lanes& b) {
    return Lanes::from_registers([&](int i) { return a * b.part[i]; });
}
inline Lanes operator+(const Lanes& a, double b) {
    return Lanes::from_registers([&](int i) { return a.part[i] + b; });
}
inline Lanes& operator+=(Lanes& a, const Lanes& b) {
    return a = a + b;
}
inline Lanes& operator-=(Lanes& a, const Lanes& b) {
    return a = a - b;
}

inline Lanes negative_part(const Lanes& a) {
    return Lanes::from_registers([&](int i) { return a.part[i] < 0 ? a.part[i] : Lanes::Register{}; });
}

/// Lanes stored in single precision, at half the memory traffic.
struct alignas(32) ShortLanes {
    explicit ShortLanes(const Lanes& lanes) {
        for (int i = 0; i < Lanes::registers; ++i)
            part[i] = __builtin_convertvector(lanes.part[i], simd::ShortPack);
    }

    simd::ShortPack part[Lanes::registers];
};

/// In each lane, the value of the lane below; lane 0 takes the last of `previous`.
inline Lanes from_below(const Lanes& previous, const Lanes& a) {
    return Lanes::from_registers([&](int i) {
        return simd::shift_in<double>(i > 0 ? a.part[i - 1] : previous.part[Lanes::registers - 1], a.part[i]);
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
