#include "spherebench/reference/cases.hpp"

#include <algorithm>
#include <cmath>

#include "spherebench/reference/values.hpp"
#include "spherebench/support/data_folder.hpp"
#include "spherebench/support/json.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reference {
namespace {

std::vector<Case> read_cases() {
    const Json json = Json::read(data_folder() / "reference" / "cases.json");
    const auto extent = [](double across, const Json& lengths) {
        return Extent{across, lengths.at("upstream").number(), lengths.at("downstream").number()};
    };
    std::vector<Case> cases;
    for (const Json& entry : json.at("cases").members()) {
        const std::string family = entry.at("family").string();
        const bool leads =
            std::none_of(cases.begin(), cases.end(), [&](const Case& c) { return c.family == family; });
        cases.push_back({entry.key(), entry.at("galileo").number(), entry.at("density_ratio").number(),
                         extent(entry.at("diameter").number(), json.at("cylinder")),
                         extent(json.at("box").at("width").number(), json.at("box")),
                         entry.at("duration").number(), entry.at("longest").number(),
                         entry.at("kind").string(), quantities_from(json.at("physics").at(family)), family,
                         leads});
    }
    return cases;
}

}  // namespace

const std::vector<Case>& published_cases() {
    static const std::vector<Case> cases = read_cases();
    return cases;
}

const Case* find_case(const std::string& name) {
    for (const Case& known : published_cases()) {
        if (contains({upper_case(known.name), upper_case(known.short_name())}, upper_case(name)))
            return &known;
    }
    return nullptr;
}

std::string case_names() {
    std::vector<std::string> names;
    for (const Case& known : published_cases())
        names.push_back(known.short_name() != known.name ? known.family + " (" + known.name + ")"
                                                         : known.name);
    return join(names) + " or custom";
}

Case custom_case(double galileo, double density_ratio) {
    Case custom = published_cases().front();
    custom.name = custom.family = "custom";
    custom.leads_family = false;
    custom.physics.clear();
    custom.galileo = galileo;
    custom.density_ratio = density_ratio;
    // A heavy sphere takes longer to reach its speed, in proportion to its mass.
    custom.duration = std::min(60 + 10 * std::ceil(std::fmax(density_ratio, 1)), 2000.0);
    custom.longest = std::max(1500.0, 5 * custom.duration);
    return custom;
}

}  // namespace spherebench::reference
