#pragma once

#include <string>
#include <vector>

namespace spherebench::metrics {

/// Named columns of equal length. The first is the abscissa; a NaN elsewhere is a missing value.
struct Curve {
    std::string name;
    std::vector<std::string> headings;
    std::vector<std::vector<double>> columns;
    /// Where it comes from, for people.
    std::vector<std::string> notes;

    std::size_t rows() const { return columns.empty() ? 0 : columns.front().size(); }
    void add_row(const std::vector<double>& row);
    /// Null if there is no such column.
    const std::vector<double>* column(const std::string& heading) const;
};

const Curve* find_curve(const std::vector<Curve>& curves, const std::string& name);

/// Linear interpolation in ascending or descending abscissae; NaN outside them.
double interpolate(const std::vector<double>& x, const std::vector<double>& y, double at);

struct CurveDifference {
    std::string curve;
    std::string column;
    double largest = 0;
    double rms = 0;
    /// How many values were compared.
    double rows = 0;
};

/// The differences in each common column, at those abscissae of `curve` that the reference spans. Empty
/// unless the reference's abscissa runs one way.
std::vector<CurveDifference> compare(const Curve& curve, const Curve& reference);

/// (max + min) / 2 and (max - min) / 2, value by value, over curves with the same abscissae.
struct Envelope {
    Curve mean;
    Curve amplitude;
};

Envelope envelope(const std::vector<Curve>& curves);

}  // namespace spherebench::metrics
