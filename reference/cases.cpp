#include "spherebench/reference/cases.hpp"

#include <algorithm>

#include "spherebench/harness/kinds/kinds.hpp"
#include "spherebench/reference/names.hpp"
#include "spherebench/support/data_folder.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reference {
namespace {

const Json& case_file() {
    static const Json json = Json::read(data_folder() / "reference" / "cases.json");
    return json;
}

/// The entry of the file's `section` that `name` names.
const Json& entry_named(const char* section, const Json& name) {
    const Json* const entry = case_file().at(section).find(name.string());
    if (entry == nullptr) name.refuse(fmt::format("names no entry of \"{}\". Restore the file", section));
    return *entry;
}

Domain read_domain(const Json& entry, const char* shape) {
    entry.allow_only({"cylinder", "box"});
    const std::optional<Domain> domain = parse_domain(entry.at(shape).string());
    if (!domain) entry.at(shape).refuse("is no domain. Restore the file");
    return *domain;
}

Case read_case(const Json& entry) {
    entry.allow_only({"kind", "family", "physics", "reference", "domain", "symmetry", "galileo",
                      "density_ratio", "reynolds", "duration", "longest", "transient", "short_duration",
                      "computed", "torque"});
    const std::vector<const harness::Kind*> kinds = harness::all_kinds();
    const auto kind = std::ranges::find(kinds, entry.at("kind").string(), &harness::Kind::name);
    if (kind == kinds.end()) entry.at("kind").refuse("is no kind of case. Restore the file");
    const Json& source = entry.at("reference");
    if (source.string().empty() || !exists(data_folder() / "reference" / source.string()))
        source.refuse("names no folder of values. Restore the file");
    const Json& domains = entry_named("domains", entry.at("domain"));
    const Json* const reynolds = entry.find("reynolds");
    const Json* const symmetry = entry.find("symmetry");
    const Json* const torque = entry.find("torque");
    return {
        .name = entry.key(),
        .kind = *kind,
        .set_up = reynolds != nullptr
                      ? SetUp{Held{reynolds->number()}}
                      : SetUp{Free{entry.at("galileo").number(), entry.at("density_ratio").number(),
                                   torque != nullptr ? protocol::read_torque(*torque) : protocol::Vector{}}},
        .cylinder = read_domain(domains, "cylinder"),
        .box = read_domain(domains, "box"),
        .duration = entry.at("duration").number(),
        .longest = entry.at("longest").number(),
        .physics = quantities_from(
            entry_named("physics", entry.at("physics")),
            [](const metrics::Definition& row) { return row.group == metrics::Group::physics; }),
        .family = entry.string_or("family", entry.key()),
        .reference = source.string(),
        .symmetry = symmetry != nullptr ? protocol::read_symmetry(*symmetry) : protocol::Symmetry::none,
        .transient = entry.number_or("transient", 0),
        .short_duration = entry.number_or("short_duration", 0),
        .is_computed = entry.find("computed") != nullptr && entry.at("computed").boolean()};
}

std::vector<Case> read_cases() {
    case_file().allow_only({"source", "domains", "physics", "cases"});
    std::vector<Case> cases;
    for (const Json& entry : case_file().at("cases").members()) {
        Case next = read_case(entry);
        next.leads_family = std::ranges::count(cases, next.family, &Case::family) == 0;
        cases.push_back(std::move(next));
    }
    return cases;
}

/// The release at any other parameters.
Case drop_case(double galileo, double density_ratio, const protocol::Vector& torque) {
    const bool turns = torque != protocol::Vector{};
    Case drop = *find_case(turns ? "torque" : "release");
    drop.name = drop.family = "drop";
    drop.kind = turns ? &harness::torque_drop_kind() : &harness::drop_kind();
    drop.set_up = {Free{galileo, density_ratio, torque}};
    drop.reference.clear();
    drop.is_computed = true;
    // The time of relaxation is the sphere's mass, with the added one, times its speed. Five of them end the
    // approach.
    const double relaxation = (density_ratio + 0.5) * std::fmin(galileo / 18, 1.2);
    drop.longest = drop.duration = drop.duration * std::fmax(1, std::round(5 * relaxation / drop.duration));
    return drop;
}

}  // namespace

const std::vector<Case>& all_cases() {
    static const std::vector<Case> cases = read_cases();
    return cases;
}

Domain named_domain(const std::string& name, const char* shape) {
    return read_domain(case_file().at("domains").at(name), shape);
}

const Case* find_case(const std::string& name) {
    for (const Case& known : all_cases()) {
        if (contains({upper_case(known.name), upper_case(known.short_name())}, upper_case(name)))
            return &known;
    }
    return nullptr;
}

std::optional<Case> case_named(const std::string& name, double inertia, double density_ratio,
                               const protocol::Vector& torque) {
    if (const Case* const stored = find_case(name)) return *stored;
    if (lower_case(name) == "drop") return drop_case(inertia, density_ratio, torque);
    if (!contains({"custom", "fixed"}, lower_case(name))) return std::nullopt;
    Case like = all_cases().front();
    // A heavy sphere takes longer to reach its speed, in proportion to its mass.
    like.duration = std::min(60 + 10 * std::ceil(std::fmax(density_ratio, 1)), 2000.0);
    like.longest = std::max(1500.0, 5 * like.duration);
    // That of the next higher Reynolds number lasts long enough, and keeps no symmetry that this one loses.
    for (const Case& known : all_cases()) {
        if (lower_case(name) == "fixed" && known.set_up.is_held() &&
            (!like.set_up.is_held() || like.set_up.inertia().value < inertia))
            like = known;
    }
    const SetUp blank = like.set_up.is_held() ? SetUp{Held{}} : SetUp{};
    return Case{lower_case(name),
                like.kind,
                blank.with(inertia, density_ratio),
                like.cylinder,
                like.box,
                like.duration,
                like.longest,
                {},
                lower_case(name),
                false,
                "",
                like.symmetry};
}

std::string case_names() {
    std::vector<std::string> names;
    for (const Case& known : all_cases())
        names.push_back(known.short_name() != known.name ? known.family + " (" + known.name + ")"
                                                         : known.name);
    return join(names) + ", custom, drop or fixed";
}

}  // namespace spherebench::reference
