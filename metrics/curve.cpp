#include "spherebench/metrics/curve.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "spherebench/metrics/oscillation.hpp"

namespace spherebench::metrics {

double interpolate(const std::vector<double>& x, const std::vector<double>& y, double at) {
    const auto next = x.front() < x.back() ? std::lower_bound(x.begin(), x.end(), at)
                                           : std::lower_bound(x.begin(), x.end(), at, std::greater());
    const auto i = static_cast<std::size_t>(next - x.begin());
    if (next != x.end() && *next == at) return y[i];
    if (next == x.begin() || next == x.end()) return NAN;
    // std::lerp may return one end where the other is NaN.
    return y[i - 1] + (y[i] - y[i - 1]) * (at - x[i - 1]) / (x[i] - x[i - 1]);
}

void Curve::add_row(const std::vector<double>& row) {
    columns.resize(headings.size());
    for (std::size_t i = 0; i < columns.size(); ++i) columns[i].push_back(row.at(i));
}

const std::vector<double>* Curve::column(const std::string& heading) const {
    const auto index =
        static_cast<std::size_t>(std::find(headings.begin(), headings.end(), heading) - headings.begin());
    return index < columns.size() ? &columns[index] : nullptr;
}

const Curve* find_curve(const std::vector<Curve>& curves, const std::string& name) {
    const auto found =
        std::find_if(curves.begin(), curves.end(), [&](const Curve& c) { return c.name == name; });
    return found != curves.end() ? &*found : nullptr;
}

std::vector<CurveDifference> compare(const Curve& curve, const Curve& reference) {
    if (curve.rows() == 0 || reference.rows() < 2) return {};
    const std::vector<double>& x = reference.columns.front();
    if (!std::is_sorted(x.begin(), x.end()) && !std::is_sorted(x.rbegin(), x.rend())) return {};
    std::vector<CurveDifference> result;
    for (std::size_t c = 1; c < curve.columns.size(); ++c) {
        const std::vector<double>* expected = reference.column(curve.headings[c]);
        std::vector<double> differences;
        for (std::size_t row = 0; expected != nullptr && row < curve.rows(); ++row) {
            const double difference =
                curve.columns[c][row] - interpolate(x, *expected, curve.columns[0][row]);
            if (!std::isnan(difference)) differences.push_back(difference);
        }
        if (differences.empty()) continue;
        result.push_back({curve.name, curve.headings[c], largest_magnitude(differences),
                          root_mean_square(differences), static_cast<double>(differences.size())});
    }
    return result;
}

Envelope envelope(const std::vector<Curve>& curves) {
    Envelope result{curves.front(), curves.front()};
    result.amplitude.name += "_amplitude";
    for (std::size_t c = 1; c < result.mean.columns.size(); ++c) {
        for (std::size_t row = 0; row < result.mean.rows(); ++row) {
            const double x = result.mean.columns[0][row];
            std::vector<double> values(curves.size());
            for (std::size_t i = 0; i < curves.size(); ++i)
                values[i] = interpolate(curves[i].columns[0], curves[i].columns[c], x);
            const Oscillation swing = from_extremes(values);
            result.mean.columns[c][row] = swing.mean;
            result.amplitude.columns[c][row] = swing.amplitude;
        }
    }
    return result;
}

}  // namespace spherebench::metrics
