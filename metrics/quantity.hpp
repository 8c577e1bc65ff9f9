#pragma once

#include <cmath>
#include <map>
#include <optional>
#include <string>

#include "spherebench/metrics/quantity_table.hpp"

namespace spherebench::metrics {

/// Something that is measured or checked. It always has a definition, so a misspelt name cannot drop a check.
class Quantity {
public:
    /// One without a name or a check.
    Quantity() = default;
    /// `definition` must outlive it.
    constexpr Quantity(const Definition& definition) : definition_(&definition) {}
    /// Looks a name up in the shared table. For an unknown name the search runs past the table's end, which
    /// is a compile error.
    consteval Quantity(const char* name) : definition_(row::shared.data()) {
        while (definition_->name != name) ++definition_;
    }

    const Definition* operator->() const { return definition_; }
    const Definition& operator*() const { return *definition_; }
    std::string name() const { return std::string(definition_->name); }
    bool operator==(Quantity other) const { return definition_->name == other->name; }
    bool operator<(Quantity other) const { return definition_->name < other->name; }

private:
    static constexpr Definition blank{};
    const Definition* definition_ = &blank;
};

struct Quantities : std::map<Quantity, double> {
    struct Entry {
        Quantity quantity;
        double value;
    };

    Quantities() = default;
    Quantities(std::initializer_list<Entry> entries);

    /// NaN if there is none.
    double get(Quantity quantity) const { return contains(quantity) ? at(quantity) : NAN; }
    /// The quantity if it is here or, in another regime, its counterpart.
    std::optional<Quantity> stand_in(Quantity quantity) const;
    /// The one by which the quantity's error is divided, if it is here.
    std::optional<Quantity> scale_of(Quantity quantity) const;
};

/// The error of Uhlmann & Dusek (2014): |value - reference| over the reference's |u_pV| for every velocity
/// and spin, over its mean L_r for lengths, and over its f for f. NaN unless `reference` holds both.
double benchmark_error(Quantity quantity, double value, const Quantities& reference);

}  // namespace spherebench::metrics
