#include "spherebench/reference/onsets.hpp"

#include "spherebench/support/data_folder.hpp"
#include "spherebench/support/json.hpp"

namespace spherebench::reference {

std::optional<Onsets> onsets_in(const std::string& domain, double density_ratio) {
    const Json json = Json::read(data_folder() / "reference" / "ours" / "onsets.json");
    if (density_ratio != json.at("density_ratio").number()) return std::nullopt;
    const Json& domains = json.at("domains");
    const Json& entry = domains.at(domains.find(domain) != nullptr ? domain : "large");
    return Onsets{entry.at("name").string(), entry.at("oblique").at("galileo").number(),
                  entry.at("oscillation").at("galileo").number()};
}

}  // namespace spherebench::reference
