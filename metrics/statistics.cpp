#include "spherebench/metrics/statistics.hpp"

#include <algorithm>
#include <numbers>

#include "spherebench/metrics/signals/correlation.hpp"

namespace spherebench::metrics {
namespace {

using Column = std::vector<Vec3> History::*;

constexpr int batches = 10;          // More would be too short to be independent.
constexpr double student_t = 2.262;  // The 97.5% point, for nine degrees of freedom.

/// A row of the pooled records, with the share of their time that it stands for.
struct Row {
    Vec3 value;
    double weight;
};

std::vector<Row> pool(const std::vector<History>& records, Column column) {
    double total = 0;
    for (const History& record : records) total += record.span().length();
    std::vector<Row> rows;
    for (const History& record : records) {
        for (std::size_t i = 0; i < record.size(); ++i) {
            const double span =
                record.time[std::min(i + 1, record.size() - 1)] - record.time[i > 0 ? i - 1 : 0];
            rows.push_back({(record.*column)[i], span / 2 / total});
        }
    }
    return rows;
}

template <class Function>
Estimate average(const std::vector<Row>& rows, Function of) {
    std::vector<double> means(batches);
    std::vector<double> weights(batches);
    double passed = 0;
    Estimate result;
    for (const Row& row : rows) {
        const int batch = std::min(batches - 1, static_cast<int>((passed + row.weight / 2) * batches));
        means[batch] += row.weight * of(row.value);
        weights[batch] += row.weight;
        result.value += row.weight * of(row.value);
        passed += row.weight;
    }
    for (int batch = 0; batch < batches; ++batch) means[batch] = means[batch] / weights[batch] - result.value;
    result.uncertainty = student_t * root_mean_square(means) / std::sqrt(batches - 1);
    return result;
}

constexpr int bins = 40;
constexpr double pdf_bin = 0.25;

double bin_edge(int index) {
    return (index - bins / 2.0) * pdf_bin;
}

/// The density of the fluctuations over `rms`. A horizontal component is pooled over every direction, not x
/// and y alone, so that the choice of axes does not show: a vector's projection then follows the arcsine law.
std::vector<double> density(const std::vector<Row>& rows, Vec3 centre, bool vertical, double rms) {
    std::vector<double> result(bins);
    for (const Row& row : rows) {
        const Vec3 deviation = 1 / rms * (row.value - centre);
        const auto below = [&](double edge) {
            const double size = vertical ? 0 : horizontal(deviation);
            if (size == 0) return (vertical ? deviation.z : 0) < edge ? 1.0 : 0.0;
            if (std::abs(edge) >= size) return edge > 0 ? 1.0 : 0.0;
            return 0.5 + std::asin(edge / size) / std::numbers::pi;
        };
        double previous = below(bin_edge(0));
        for (int bin = 0; bin < bins; ++bin) {
            const double next = below(bin_edge(bin + 1));
            result[bin] += row.weight * (next - previous) / pdf_bin;
            previous = next;
        }
    }
    if (!(rms > 0)) std::fill(result.begin(), result.end(), NAN);
    return result;
}

Signal correlate(const std::vector<History>& records, Column column, Vec3 centre, bool vertical) {
    constexpr double step = 0.125, longest_lag = 200;  // They resolve the swing, and span the slow drift.
    std::vector<Signal> signals;
    for (const History& record : records) {
        const History even =
            resample(record, record.tail(step * std::floor(record.span().length() / step)), step);
        for (const Vec3 direction : vertical ? std::vector{e_z} : std::vector{e_x, e_y}) {
            signals.push_back(
                signal_of(even, even.*column, [&](Vec3 value) { return dot(value - centre, direction); }));
        }
    }
    return autocorrelation(signals, longest_lag);
}

}  // namespace

Statistics measure_statistics(const std::vector<History>& records) {
    Statistics result;
    Curve pdf{"pdf", {"bin"}, {{}}};
    for (int bin = 0; bin < bins; ++bin) pdf.columns[0].push_back(bin_edge(bin) + pdf_bin / 2);
    Curve correlations{"autocorrelation", {"lag"}, {{}}};

    for (const Column column : {&History::velocity, &History::spin}) {
        if (std::any_of(records.begin(), records.end(),
                        [&](const History& r) { return (r.*column).empty(); }))
            break;
        const std::vector<Row> rows = pool(records, column);
        const auto mean_along = [&](Vec3 axis) {
            return average(rows, [&](Vec3 v) { return dot(v, axis); });
        };
        const Vec3 centre{mean_along(e_x).value, mean_along(e_y).value, mean_along(e_z).value};
        if (column == &History::velocity) result.u_pV_mean = mean_along(e_z);
        for (const bool vertical : {true, false}) {
            const Estimate variance = average(rows, [&](Vec3 value) {
                return vertical ? std::pow(value.z - centre.z, 2)
                                : std::pow(horizontal(value - centre), 2) / 2;
            });
            const double rms = std::sqrt(variance.value);
            const Signal correlation = correlate(records, column, centre, vertical);
            result.fluctuations.push_back(
                {{rms, rms > 0 ? variance.uncertainty / (2 * rms) : 0}, correlation});
            pdf.columns.push_back(density(rows, centre, vertical, rms));
            correlations.columns[0] = correlation.time;
            correlations.columns.push_back(correlation.value);
        }
    }
    for (Curve curve : {pdf, correlations}) {
        curve.headings.insert(curve.headings.end(), fluctuation_names.begin(), fluctuation_names.end());
        curve.columns.resize(curve.headings.size(), std::vector<double>(curve.rows(), NAN));
        result.curves.push_back(curve);
    }
    return result;
}

}  // namespace spherebench::metrics
