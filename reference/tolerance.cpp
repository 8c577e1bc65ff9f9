#include "spherebench/reference/tolerance.hpp"

#include <cmath>
#include <set>

#include "spherebench/reference/cases.hpp"
#include "spherebench/reference/names.hpp"
#include "spherebench/support/data_folder.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reference {
namespace {

using metrics::Quantities;

bool is_limit(double fraction) {
    return fraction > 0 && fraction <= 1;
}

Quantities read_limits(const Json& json) {
    return quantities_from(
        json, [](const metrics::Definition& row) { return row.has_papers_error() || !row.curve.empty(); },
        read_limit);
}

/// Sets the limits, each of which holds for its counterpart in the other regimes too, as u_pV does for
/// u_pV_mean.
void lay_over(const Quantities& limits, bool is_profile, Quantities& base) {
    for (const metrics::Quantity quantity : all_quantities()) {
        const std::optional<metrics::Quantity> given = limits.stand_in(quantity);
        if (given && (given == quantity || !is_profile)) base[quantity] = limits.at(*given);
    }
}

/// No limit on a quantity outlives a new default. The wake's curves keep theirs, and loosen as the default
/// does. The fall is a velocity, so its limit follows the default both ways.
void set_default(double usual, Tolerance& tolerance) {
    std::erase_if(tolerance.quantities, [](const auto& entry) { return entry.first->curve.empty(); });
    const double ratio = usual / tolerance.usual;
    for (auto& [quantity, limit] : tolerance.quantities)
        limit *= quantity->needs_a_field() ? std::max(1.0, ratio) : ratio;
    tolerance.cases.clear();
    tolerance.usual = usual;
}

void read_case_limits(const Json& cases, bool is_profile, Tolerance& base) {
    std::map<std::string, Quantities> limits;
    for (const Json& entry : cases.members()) {
        if (!case_named(entry.key())) entry.refuse("is not a case. Give " + case_names());
        if (!limits.emplace(upper_case(entry.key()), read_limits(entry)).second)
            entry.refuse("names a case a second time. Put its limits together");
    }
    std::vector<Case> known = all_cases();
    known.insert(known.end(),
                 {case_named("custom").value(), case_named("drop").value(), case_named("fixed").value()});
    for (const Case& one : known) {
        // A case's own limits override its family's.
        for (const std::string& name : {one.family, one.name}) {
            const Quantities& own = limits[upper_case(name)];
            lay_over(own, is_profile, base.cases[one.name]);
            std::erase_if(base.named[one.name],
                          [&](const auto& entry) { return own.stand_in(entry.first).has_value(); });
            if (!is_profile) base.named[one.name].insert(own.begin(), own.end());
        }
    }
}

/// Lays the file's limits over those of `base`.
Tolerance read_tolerance(const Json& json, Tolerance base, bool is_profile) {
    json.allow_only(
        {"description", "source", "extends", "default", "size_factor", "factors", "quantities", "cases"});
    base.description = json.string_or("description", "");
    if (const Json* usual = json.find("default")) set_default(read_limit(*usual), base);
    if (const Json* factor = json.find("size_factor")) {
        base.size_factor = factor->number(1, 100);
        base.names_size_factor = !is_profile;
    }
    if (const Json* object = json.find("factors")) {
        const Quantities factors = quantities_from(
            *object, [](const metrics::Definition& row) { return row.has_papers_error(); },
            [](const Json& factor) { return factor.number(1, 1000); });
        lay_over(factors, is_profile, base.factors);
        if (!is_profile) base.named_factors = factors;
    }
    if (const Json* object = json.find("quantities")) {
        const Quantities limits = read_limits(*object);
        lay_over(limits, is_profile, base.quantities);
        for (auto& [name, own] : base.cases)
            std::erase_if(own, [&](const auto& entry) { return limits.stand_in(entry.first).has_value(); });
        if (!is_profile) base.named[""] = limits;
    }
    if (const Json* cases = json.find("cases")) read_case_limits(*cases, is_profile, base);
    return base;
}

std::optional<Tolerance> find_profile(const std::string& name) {
    for (const Tolerance& profile : tolerance_profiles()) {
        if (profile.name == lower_case(name)) return profile;
    }
    return std::nullopt;
}

std::string profile_names() {
    std::vector<std::string> names;
    for (const Tolerance& profile : tolerance_profiles()) names.push_back(profile.name);
    return join(names);
}

}  // namespace

double read_limit(const Json& json) {
    const double limit =
        json.type() == Json::Type::string ? parse_fraction(json.string()).value_or(NAN) : json.number();
    if (!is_limit(limit)) json.refuse("must be a fraction above 0 and at most 1, such as 0.05 or \"5%\"");
    return limit;
}

std::vector<Tolerance> tolerance_profiles() {
    const std::set<Path> files{std::filesystem::directory_iterator(data_folder() / "reference" / "profiles"),
                               {}};
    std::vector<Tolerance> profiles;
    profiles.reserve(files.size());
    for (const Path& file : files)
        profiles.emplace_back(read_tolerance(Json::read(file), {file.stem().string()}, true));
    return profiles;
}

Tolerance parse_tolerance(const std::string& text, const std::string& fallback, const Path& folder) {
    if (std::optional<Tolerance> profile = find_profile(text)) return *profile;
    if (const std::optional<double> fraction = parse_fraction(text)) {
        if (!is_limit(*fraction)) {
            throw InputError(
                "the tolerance {} is out of range. Give a fraction above 0 and at most 1, such as 0.05 or 5%",
                text);
        }
        Tolerance tolerance = find_profile(fallback).value();
        tolerance.name = text;
        set_default(*fraction, tolerance);
        return tolerance;
    }
    if (!is_regular_file(folder / text)) {
        throw InputError(
            "the tolerance \"{}\" is unknown. Give a profile ({}), a fraction such as 0.05 or 5%, or a JSON "
            "file",
            text, profile_names());
    }
    const Json json = Json::read(folder / text);
    const std::optional<Tolerance> base = find_profile(json.string_or("extends", fallback));
    if (!base) json.at("extends").refuse("must name a profile: " + profile_names());
    Tolerance tolerance = read_tolerance(json, *base, false);
    tolerance.name = text;
    return tolerance;
}

std::optional<double> parse_fraction(std::string_view text) {
    text = trim(text);
    if (!text.ends_with('%')) return parse_number(text);
    const std::optional<double> percent = parse_number(text.substr(0, text.size() - 1));
    return percent ? std::optional(*percent / 100) : std::nullopt;
}

}  // namespace spherebench::reference
