#include "spherebench/metrics/quantity.hpp"

namespace spherebench::metrics {

std::string_view name_of(Group group) {
    return std::array{"integrity", "physics", "accuracy"}.at(static_cast<std::size_t>(group));
}

std::string_view name_of(Data data) {
    return std::array{"", "horizontal velocity", "spin", "position", "field", "pressure"}.at(
        static_cast<std::size_t>(data));
}

Quantities::Quantities(std::initializer_list<Entry> entries) {
    for (const Entry& entry : entries) emplace(entry.quantity, entry.value);
}

std::optional<Quantity> Quantities::stand_in(Quantity quantity) const {
    const auto other = find(Definition{quantity->counterpart});
    return contains(quantity) ? quantity : other != end() ? std::optional(other->first) : std::nullopt;
}

std::optional<Quantity> Quantities::scale_of(Quantity quantity) const {
    for (const auto& [other, value] : *this) {
        if (!quantity->scale.empty() &&
            (other->name == quantity->scale || other->counterpart == quantity->scale))
            return other;
    }
    return std::nullopt;
}

double benchmark_error(Quantity quantity, double value, const Quantities& reference) {
    const double scale = std::abs(reference.get(reference.scale_of(quantity).value_or(Quantity())));
    // A slow sphere has little or no recirculation; then the length's error is over the sphere's radius.
    constexpr double least_length = 0.5;
    return std::abs(value - reference.get(quantity)) / (quantity->scale == "L_r"
                                                            ? std::max(scale, least_length)
                                                        : scale != 0 ? scale
                                                                     : 1);
}

}  // namespace spherebench::metrics
