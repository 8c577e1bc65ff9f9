#include "spherebench/reference/tolerance.hpp"

#include <cmath>
#include <set>

#include "spherebench/reference/values.hpp"
#include "spherebench/support/data_folder.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::reference {
namespace {

constexpr double largest_limit = 1;

bool is_limit(double fraction) {
    return fraction > 0 && fraction <= largest_limit;
}

double read_limit(const Json& json) {
    const double limit =
        json.type() == Json::Type::string ? parse_fraction(json.string()).value_or(NAN) : json.number();
    if (!is_limit(limit)) json.refuse("must be a fraction above 0 and at most 1, such as 0.05 or \"5%\"");
    return limit;
}

bool is_curve(const std::string& key) {
    return metrics::quantity_named(key).rule == metrics::Rule::curve;
}

void allow_only_accuracy(const Json& json, bool curves) {
    std::vector<std::string> keys;
    for (const metrics::Quantity& row : metrics::quantity_table()) {
        if (row.has_papers_error() || (curves && row.rule == metrics::Rule::curve))
            keys.emplace_back(row.name);
    }
    json.allow_only(keys);
}

void read_limits(const Json& json, Tolerance::Limits& limits) {
    allow_only_accuracy(json, true);
    for (const Json& member : json.members()) limits[member.key()] = read_limit(member);
}

/// No limit on a quantity outlives a new default. The curves' stay, and loosen as the default does.
void set_default(double usual, Tolerance& tolerance) {
    std::erase_if(tolerance.quantities, [](const auto& entry) { return !is_curve(entry.first); });
    for (auto& [key, limit] : tolerance.quantities) limit *= std::max(1.0, usual / tolerance.usual);
    tolerance.cases.clear();
    tolerance.usual = usual;
}

/// Lays the file's limits over those of `base`.
Tolerance read_tolerance(const Json& json, Tolerance base) {
    json.allow_only(
        {"description", "source", "extends", "default", "size_factor", "factors", "quantities", "cases"});
    base.description = json.string_or("description", "");
    if (const Json* usual = json.find("default")) set_default(read_limit(*usual), base);
    if (const Json* factors = json.find("factors")) {
        allow_only_accuracy(*factors, false);
        for (const Json& factor : factors->members()) base.factors[factor.key()] = factor.number(1, 1000);
    }
    if (const Json* factor = json.find("size_factor")) base.size_factor = factor->number(1, 100);
    if (const Json* quantities = json.find("quantities")) {
        read_limits(*quantities, base.quantities);
        for (const Json& member : quantities->members()) base.named.emplace("", member.key());
        for (auto& [name, limits] : base.cases) {
            for (const Json& member : quantities->members()) limits.erase(member.key());
        }
    }
    if (const Json* cases = json.find("cases")) {
        for (const Json& entry : cases->members()) {
            if (!contains({"custom", "fixed"}, lower_case(entry.key())) && find_case(entry.key()) == nullptr)
                entry.refuse("is not a case. Give " + case_names());
        }
        std::vector<Case> known = all_cases();
        known.insert(known.end(), {custom_case(NAN, NAN), custom_fixed_case(NAN)});
        for (const Case& one : known) {
            // A case's own limits override its family's.
            Tolerance::Limits limits;
            for (const std::string& name : {one.family, one.name}) {
                for (const Json& entry : cases->members()) {
                    if (upper_case(entry.key()) == upper_case(name)) read_limits(entry, limits);
                }
            }
            for (const auto& [key, limit] : limits) {
                base.cases[one.name][key] = limit;
                base.named.emplace(one.name, key);
            }
        }
    }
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

std::optional<double> Tolerance::limit(const std::string& case_name, const std::string& key) const {
    if (const auto limits = cases.find(case_name); limits != cases.end() && limits->second.contains(key)) {
        return limits->second.at(key);
    }
    if (quantities.contains(key)) return quantities.at(key);
    return is_curve(key) ? std::nullopt : std::optional(usual);
}

std::vector<Tolerance> tolerance_profiles() {
    const std::set<Path> files{std::filesystem::directory_iterator(data_folder() / "reference" / "profiles"),
                               {}};
    std::vector<Tolerance> profiles;
    profiles.reserve(files.size());
    for (const Path& file : files)
        profiles.emplace_back(read_tolerance(Json::read(file), {file.stem().string()})).named.clear();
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
    Tolerance tolerance = read_tolerance(json, *base);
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
