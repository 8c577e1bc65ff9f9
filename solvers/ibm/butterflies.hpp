#pragma once

#include <array>
#include <numbers>

#include "spherebench/ibm/grid.hpp"

/// Discrete Fourier transforms of a few elements, in registers.
namespace spherebench::ibm {

template <class Real>
struct Complex {
    Pack<Real> re;
    Pack<Real> im;

    friend Complex operator+(const Complex& a, const Complex& b) { return {a.re + b.re, a.im + b.im}; }
    friend Complex operator-(const Complex& a, const Complex& b) { return {a.re - b.re, a.im - b.im}; }
    friend Complex operator*(const Complex& a, Real b) { return {a.re * b, a.im * b}; }

    Complex times(Real real, Real imaginary) const {
        return {re * real - im * imaginary, re * imaginary + im * real};
    }
    Complex times_minus_i() const { return {im, -re}; }
};

/// The cosine and sine of an angle up to 2 pi by their series, which the compiler can evaluate.
constexpr std::array<double, 2> unit_root(std::size_t numerator, std::size_t denominator) {
    const long double angle = 2 * std::numbers::pi_v<long double> * numerator / denominator;
    std::array<long double, 2> sums{};
    long double term = 1;
    for (int power = 0; power < 48; ++power) {
        sums[power % 2] += power % 4 < 2 ? term : -term;
        term *= angle / (power + 1);
    }
    return {static_cast<double>(sums[0]), static_cast<double>(sums[1])};
}

template <class Real, std::size_t size>
inline constexpr auto unit_roots = [] {
    std::array<std::array<Real, 2>, size> roots{};
    for (std::size_t k = 0; k < size; ++k) {
        roots[k] = {static_cast<Real>(unit_root(k, size)[0]), static_cast<Real>(unit_root(k, size)[1])};
    }
    return roots;
}();

/// x exp(-2 pi i k / size), for a k below `size` that the compiler knows. On a diagonal the product
/// comes last, so that it can be fused with the sums that follow.
template <std::size_t size, class Real>
[[gnu::always_inline]] inline Complex<Real> turned(const Complex<Real>& x, std::size_t k) {
    const auto& root = unit_roots<Real, size>[k];
    return k == 0              ? x
           : 4 * k == size     ? x.times_minus_i()
           : 8 * k == size     ? Complex<Real>{x.re + x.im, x.im - x.re} * root[0]
           : 8 * k == 3 * size ? Complex<Real>{x.re - x.im, x.im + x.re} * root[0]
           : 2 * k == size     ? Complex<Real>{-x.re, -x.im}
                               : x.times(root[0], -root[1]);
}

/// An odd size, from the sums and differences of opposite elements.
template <class Real, std::size_t size>
[[gnu::always_inline]] inline void odd_butterfly(std::array<Complex<Real>, size>& x) {
    constexpr std::size_t half = size / 2;
    const Complex<Real> first = x[0];
    std::array<Complex<Real>, half + 1> sums;
    std::array<Complex<Real>, half + 1> differences;
#pragma GCC unroll 4
    for (std::size_t j = 1; j <= half; ++j) {
        sums[j] = x[j] + x[size - j];
        differences[j] = x[j] - x[size - j];
        x[0] = x[0] + sums[j];
    }
#pragma GCC unroll 4
    for (std::size_t k = 1; k <= half; ++k) {
        Complex<Real> even = first + sums[1] * unit_roots<Real, size>[k][0];
        Complex<Real> odd = differences[1] * unit_roots<Real, size>[k][1];
#pragma GCC unroll 4
        for (std::size_t j = 2; j <= half; ++j) {
            even = even + sums[j] * unit_roots<Real, size>[j * k % size][0];
            odd = odd + differences[j] * unit_roots<Real, size>[j * k % size][1];
        }
        x[k] = even + odd.times_minus_i();
        x[size - k] = even - odd.times_minus_i();
    }
}

/// Replaces x[k] by the sum of x[j] exp(-2 pi i j k / size).
template <class Real, std::size_t size>
[[gnu::always_inline]] inline void butterfly(std::array<Complex<Real>, size>& x) {
    constexpr std::size_t half = size / 2;
    if constexpr (size % 2 == 1) {
        odd_butterfly(x);
    } else {
        std::array<Complex<Real>, half> even;
        std::array<Complex<Real>, half> odd;
#pragma GCC unroll 8
        for (std::size_t j = 0; j < half; ++j) {
            even[j] = x[2 * j];
            odd[j] = x[2 * j + 1];
        }
        if constexpr (half > 1) {
            butterfly(even);
            butterfly(odd);
        }
#pragma GCC unroll 8
        for (std::size_t k = 0; k < half; ++k) {
            const Complex<Real> term = turned<size>(odd[k], k);
            x[k] = even[k] + term;
            x[k + half] = even[k] - term;
        }
    }
}

}  // namespace spherebench::ibm
