#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "spherebench/sem/space.hpp"

namespace spherebench::sem {

/// The coefficients of a field in modes 0 to 7 that stand above its round-off, sorted by part. It holds the
/// sphere's unit responses, which fill one or two modes.
template <class Value>
class Sparse {
public:
    Sparse() = default;

    Sparse(const Space& space, const Field<Value>& field) : entries_(space.parts) {
        constexpr int per_node = Field<Value>::coefficients_per_node;
        const std::span<const Real> values = field.coefficients();
        double largest = 0;
        for (const double value : values) largest = std::max(largest, std::abs(value));
        for (int part = 0; part < space.parts; ++part) {
            for (int i = space.range(part).begin * per_node; i < space.range(part).end * per_node; ++i) {
                if (std::abs(values[i]) <= 1e-10 * largest) continue;
                // Over a turn, the square of mode 0 has twice the integral of another mode's.
                const double radians = (i % Lanes::size == 0 ? 2 : 1) * M_PI;
                entries_[part].push_back({i, values[i], radians * values[i]});
            }
        }
    }

    void add_to(Field<Value>& field, int part, double factor) const {
        const std::span<Real> values = field.coefficients();
        for (const Entry& entry : entries_[part])
            values[entry.index] += static_cast<Real>(factor * entry.value);
    }

    /// One part's share of the sum over the nodes of the product with `field`, integrated over the angle.
    double dot(const Field<Value>& field, int part) const {
        const std::span<const Real> values = field.coefficients();
        double sum = 0;
        for (const Entry& entry : entries_[part]) sum += entry.weight * values[entry.index];
        return sum;
    }

    double dot(const Field<Value>& field) const {
        double sum = 0;
        for (int part = 0; part < std::ssize(entries_); ++part) sum += dot(field, part);
        return sum;
    }

private:
    struct Entry {
        int index;
        double value;
        double weight;
    };

    std::vector<std::vector<Entry>> entries_;
};

}  // namespace spherebench::sem
