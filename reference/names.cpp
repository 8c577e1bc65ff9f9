#include "spherebench/reference/names.hpp"

#include <algorithm>

#include "spherebench/harness/kinds/kinds.hpp"

namespace spherebench::reference {

const std::vector<metrics::Quantity>& all_quantities() {
    static const std::vector<metrics::Quantity> all = [] {
        std::vector<metrics::Quantity> own;
        for (const harness::Kind* kind : harness::all_kinds()) {
            std::ranges::copy_if(kind->quantities, std::back_inserter(own),
                                 [&](auto one) { return std::ranges::count(own, one) == 0; });
        }
        return harness::with_shared(own);
    }();
    return all;
}

std::optional<metrics::Quantity> find_quantity(std::string_view name) {
    const auto found = std::ranges::find(all_quantities(), name, &metrics::Quantity::name);
    return found != all_quantities().end() ? std::optional(*found) : std::nullopt;
}

metrics::Quantities quantities_from(const Json& object, bool (*allowed)(const metrics::Definition&),
                                    double (*read)(const Json&)) {
    std::vector<std::string> names;
    metrics::Quantities values;
    for (const metrics::Quantity quantity : all_quantities()) {
        if (allowed != nullptr && !allowed(*quantity)) continue;
        const Json* const value = object.find(names.emplace_back(quantity->name));
        if (value != nullptr)
            values[quantity] = read != nullptr                     ? read(*value)
                               : value->type() == Json::Type::null ? NAN
                                                                   : value->number();
    }
    object.allow_only(names);
    return values;
}

}  // namespace spherebench::reference
