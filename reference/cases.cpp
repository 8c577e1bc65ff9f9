#include "spherebench/reference/cases.hpp"

#include <algorithm>
#include <cmath>

#include "spherebench/reference/values.hpp"
#include "spherebench/support/data_folder.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/json.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reference {
namespace {

const Json& case_file() {
    static const Json json = Json::read(data_folder() / "reference" / "cases.json");
    return json;
}

Extent extent_from(double across, const Json& lengths) {
    return {across, lengths.at("upstream").number(), lengths.at("downstream").number()};
}

Case read_case(const Json& entry) {
    const std::string family = entry.string_or("family", entry.key());
    const std::string domain = entry.string_or("domain", "paper");
    const Json& sizes = case_file().at("domains").at(domain);
    const Json& cylinder = sizes.at("cylinder");
    const Json* const reynolds = entry.find("reynolds");
    return {.name = entry.key(),
            .galileo = (reynolds != nullptr ? *reynolds : entry.at("galileo")).number(),
            .density_ratio = reynolds != nullptr ? 0 : entry.at("density_ratio").number(),
            .cylinder = extent_from(entry.number_or("diameter", cylinder.at("diameter").number()), cylinder),
            .box = extent_from(sizes.at("box").at("width").number(), sizes.at("box")),
            .duration = entry.at("duration").number(),
            .longest = entry.at("longest").number(),
            .kind = entry.at("kind").string(),
            .physics = quantities_from(case_file().at("physics").at(entry.string_or("physics", family))),
            .family = family,
            .reference = entry.string_or("reference", "paper"),
            .domain = domain,
            .symmetry = entry.string_or("symmetry", "none"),
            .is_fixed = reynolds != nullptr,
            .transient = entry.number_or("transient", 0),
            .short_duration = entry.number_or("short_duration", 0)};
}

std::vector<Case> read_cases() {
    std::vector<Case> cases;
    for (const Json& entry : case_file().at("cases").members()) {
        Case next = read_case(entry);
        next.leads_family =
            std::none_of(cases.begin(), cases.end(), [&](const Case& c) { return c.family == next.family; });
        cases.push_back(std::move(next));
    }
    return cases;
}

Case unjudged(Case like, const char* name, double galileo) {
    like.name = like.family = name;
    like.leads_family = false;
    like.physics.clear();
    like.transient = like.short_duration = 0;
    like.reference.clear();
    like.galileo = galileo;
    return like;
}

}  // namespace

const std::vector<Case>& all_cases() {
    static const std::vector<Case> cases = read_cases();
    return cases;
}

std::vector<Case> published_cases() {
    std::vector<Case> cases = all_cases();
    std::erase_if(cases, [](const Case& one) { return !one.is_the_papers(); });
    return cases;
}

Extent unbounded_cylinder() {
    const Json& cylinder = case_file().at("domains").at("unbounded").at("cylinder");
    return extent_from(cylinder.at("diameter").number(), cylinder);
}

const Case* find_case(const std::string& name) {
    for (const Case& known : all_cases()) {
        if (contains({upper_case(known.name), upper_case(known.short_name())}, upper_case(name)))
            return &known;
    }
    return nullptr;
}

std::string case_names() {
    std::vector<std::string> names;
    for (const Case& known : all_cases())
        names.push_back(known.short_name() != known.name ? known.family + " (" + known.name + ")"
                                                         : known.name);
    return join(names) + ", custom or fixed";
}

Case custom_case(double galileo, double density_ratio) {
    Case custom = unjudged(all_cases().front(), "custom", galileo);
    custom.density_ratio = density_ratio;
    // A heavy sphere takes longer to reach its speed, in proportion to its mass.
    custom.duration = std::min(60 + 10 * std::ceil(std::fmax(density_ratio, 1)), 2000.0);
    custom.longest = std::max(1500.0, 5 * custom.duration);
    return custom;
}

Case custom_fixed_case(double reynolds) {
    // That of the next higher Reynolds number lasts long enough, and keeps no symmetry that this one loses.
    const Case* like = nullptr;
    for (const Case& known : all_cases()) {
        if (known.is_fixed && (like == nullptr || like->galileo < reynolds)) like = &known;
    }
    if (like == nullptr) throw InputError("no fixed case is known. Restore reference/cases.json");
    return unjudged(*like, "fixed", reynolds);
}

}  // namespace spherebench::reference
