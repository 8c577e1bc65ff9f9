#include "spherebench/metrics/error.hpp"

#include <cmath>

#include "spherebench/metrics/quantity.hpp"

namespace spherebench::metrics {

double benchmark_error(const std::string& quantity, double value, const Quantities& reference) {
    const std::string scale = stand_in(std::string(quantity_named(quantity).scale), reference);
    const double difference = std::abs(value - reference.at(quantity));
    // A slow sphere has no recirculation; then the length's error is in diameters.
    return reference.at(scale) != 0 ? difference / std::abs(reference.at(scale)) : difference;
}

bool is_size_of_motion(const std::string& quantity) {
    return quantity_named(quantity).rule == Rule::size;
}

}  // namespace spherebench::metrics
