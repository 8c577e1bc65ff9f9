#pragma once

#include "spherebench/metrics/quantity.hpp"
#include "spherebench/support/json.hpp"

/// Where a file's names become quantities. An unknown one is an error that names the file and the line.
namespace spherebench::reference {

/// Those of all kinds, in the order of the reports.
const std::vector<metrics::Quantity>& all_quantities();

std::optional<metrics::Quantity> find_quantity(std::string_view name);

/// An object of numbers, each read by `read`; by default null stands for NaN. `allowed` may narrow its names.
metrics::Quantities quantities_from(const Json& object, bool (*allowed)(const metrics::Definition&) = nullptr,
                                    double (*read)(const Json&) = nullptr);

/// The same of an object's member; none if that is absent.
inline metrics::Quantities quantities_in(const Json& object, std::string_view key) {
    return object.find(key) != nullptr ? quantities_from(object.at(key)) : metrics::Quantities();
}

}  // namespace spherebench::reference
