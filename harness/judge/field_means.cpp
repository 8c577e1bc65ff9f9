#include "spherebench/harness/judge/field_means.hpp"

#include <algorithm>

#include "spherebench/metrics/signal.hpp"

namespace spherebench::harness {
namespace {

/// The curves take their abscissae from one list, which runs one way, but may leave some out.
metrics::Curve mean_of_curves(const std::vector<const metrics::Curve*>& curves) {
    const metrics::Curve& first = *curves.front();
    const double sense = first.columns[0].front() <= first.columns[0].back() ? 1 : -1;
    std::map<double, std::vector<std::vector<double>>> rows;
    for (const metrics::Curve* curve : curves) {
        for (std::size_t row = 0; row < curve->rows(); ++row) {
            auto& cells =
                rows.try_emplace(sense * curve->columns[0][row], first.columns.size()).first->second;
            for (std::size_t column = 1; column < cells.size(); ++column) {
                if (!std::isnan(curve->columns[column][row]))
                    cells[column].push_back(curve->columns[column][row]);
            }
        }
    }
    metrics::Curve mean{first.name, first.headings, {}, first.notes};
    for (const auto& [place, cells] : rows) {
        std::vector<double> row{sense * place};
        for (std::size_t column = 1; column < cells.size(); ++column)
            row.push_back(cells[column].empty() ? NAN : metrics::mean(cells[column]));
        mean.add_row(row);
    }
    return mean;
}

}  // namespace

MeasuredField mean_of_fields(const std::vector<MeasuredField>& fields) {
    std::map<metrics::Quantity, std::vector<double>> values;
    std::map<std::string, std::vector<const metrics::Curve*>> curves;
    for (const MeasuredField& field : fields) {
        for (const auto& [quantity, value] : field.values) values[quantity].push_back(value);
        for (const metrics::Curve& curve : field.curves) curves[curve.name].push_back(&curve);
    }
    MeasuredField mean;
    for (const auto& [quantity, all] : values) mean.values[quantity] = metrics::mean(all);
    for (const MeasuredField& field : fields) {
        for (const metrics::Curve& curve : field.curves) {
            if (find_curve(mean.curves, curve.name) == nullptr)
                mean.curves.push_back(mean_of_curves(curves.at(curve.name)));
        }
    }
    return mean;
}

}  // namespace spherebench::harness
