#include "spherebench/metrics/numerics.hpp"

#include <Eigen/QR>
#include <algorithm>
#include <bit>
#include <boost/math/tools/minima.hpp>
#include <unsupported/Eigen/FFT>

namespace spherebench::metrics {

LinearFit least_squares(const std::vector<std::vector<double>>& columns, const std::vector<double>& values) {
    using Column = Eigen::Map<const Eigen::VectorXd>;
    const Column wanted(values.data(), std::ssize(values));
    Eigen::MatrixXd matrix(wanted.size(), std::ssize(columns));
    for (Eigen::Index i = 0; i < matrix.cols(); ++i) matrix.col(i) = Column(columns[i].data(), wanted.size());
    const Eigen::VectorXd solution = matrix.colPivHouseholderQr().solve(wanted);
    const Eigen::VectorXd residual = wanted - matrix * solution;
    return {{solution.begin(), solution.end()}, {residual.begin(), residual.end()}};
}

std::vector<double> lagged_products(const std::vector<double>& values) {
    std::vector<double> padded = values;
    padded.resize(std::bit_ceil(2 * values.size() + 4));
    Eigen::FFT<double> fft;
    std::vector<std::complex<double>> spectrum;
    fft.fwd(spectrum, padded);
    for (std::complex<double>& entry : spectrum) entry = std::norm(entry);
    fft.inv(padded, spectrum);
    padded.resize(values.size());
    return padded;
}

double minimize(const std::function<double(double)>& function, double low, double high, int samples) {
    const double step = (high - low) / samples;
    std::pair best{function(low), low};
    for (int i = 1; i <= samples; ++i) best = std::min(best, {function(low + i * step), low + i * step});
    constexpr int bits = 26;  // Half of a double's, beyond which a minimum is flat.
    const auto [x, value] = boost::math::tools::brent_find_minima(function, std::max(low, best.second - step),
                                                                  std::min(high, best.second + step), bits);
    return value < best.first ? x : best.second;
}

void lagrange(const double* nodes, int count, double x, double* values, double* slopes) {
    for (int a = 0; a < count; ++a) {
        double value = 1;
        double slope = 0;
        double scale = 1;
        for (int b = 0; b < count; ++b) {
            if (b == a) continue;
            slope = slope * (x - nodes[b]) + value;
            value *= x - nodes[b];
            scale *= nodes[a] - nodes[b];
        }
        values[a] = value / scale;
        if (slopes != nullptr) slopes[a] = slope / scale;
    }
}

}  // namespace spherebench::metrics
