#pragma once

#include <functional>
#include <vector>

/// General numerical methods. The only part of the library that includes Eigen and Boost.
namespace spherebench::metrics {

struct LinearFit {
    std::vector<double> coefficients;
    std::vector<double> residual;
};

/// The combination of a few columns that is nearest to `values`.
LinearFit least_squares(const std::vector<std::vector<double>>& columns, const std::vector<double>& values);

/// For each lag k, the sum over i of values[i] * values[i + k], by FFT.
std::vector<double> lagged_products(const std::vector<double>& values);

/// Where `function` is least in [low, high]: the best of `samples` even steps, refined by the
/// method of Brent (1973), Algorithms for Minimization without Derivatives.
double minimize(const std::function<double(double)>& function, double low, double high, int samples);

/// The Lagrange polynomials on the `count` nodes, at x, and their derivatives if `slopes` is given.
void lagrange(const double* nodes, int count, double x, double* values, double* slopes = nullptr);

}  // namespace spherebench::metrics
