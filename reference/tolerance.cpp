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

/// In a user's file, a key holds for its counterpart in the other regimes too, as u_pV does for u_pV_mean.
std::vector<std::string> keys_of(const Json& member, const Json& object, bool is_profile) {
    const std::string other(metrics::quantity_named(member.key()).counterpart);
    if (is_profile || other.empty() || object.find(other) != nullptr) return {member.key()};
    return {member.key(), other};
}

Tolerance::Limits read_limits(const Json& json, bool is_profile) {
    allow_only_accuracy(json, true);
    Tolerance::Limits limits;
    for (const Json& member : json.members()) {
        for (const std::string& key : keys_of(member, json, is_profile)) limits[key] = read_limit(member);
    }
    return limits;
}

/// No limit on a quantity outlives a new default. The wake's curves keep theirs, and loosen as the default
/// does. The fall is a velocity, so its limit follows the default both ways.
void set_default(double usual, Tolerance& tolerance) {
    std::erase_if(tolerance.quantities, [](const auto& entry) { return !is_curve(entry.first); });
    for (auto& [key, limit] : tolerance.quantities) {
        const double ratio = usual / tolerance.usual;
        limit *= metrics::quantity_named(key).needs_a_field() ? std::max(1.0, ratio) : ratio;
    }
    tolerance.cases.clear();
    tolerance.usual = usual;
}

/// Lays the file's limits over those of `base`.
Tolerance read_tolerance(const Json& json, Tolerance base, bool is_profile) {
    json.allow_only(
        {"description", "source", "extends", "default", "size_factor", "factors", "quantities", "cases"});
    base.description = json.string_or("description", "");
    if (const Json* usual = json.find("default")) set_default(read_limit(*usual), base);
    if (const Json* factors = json.find("factors")) {
        allow_only_accuracy(*factors, false);
        for (const Json& factor : factors->members()) {
            for (const std::string& key : keys_of(factor, *factors, is_profile))
                base.factors[key] = factor.number(1, 1000);
            if (!is_profile) base.named_factors.insert(factor.key());
        }
    }
    if (const Json* factor = json.find("size_factor")) base.size_factor = factor->number(1, 100);
    if (const Json* quantities = json.find("quantities")) {
        for (const auto& [key, limit] : read_limits(*quantities, is_profile)) {
            base.quantities[key] = limit;
            for (auto& [name, limits] : base.cases) limits.erase(key);
        }
        for (const Json& member : quantities->members()) base.named.emplace("", member.key());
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
            for (const std::string& name : {one.family, one.name}) {
                for (const Json& entry : cases->members()) {
                    if (upper_case(entry.key()) != upper_case(name)) continue;
                    for (const auto& [key, limit] : read_limits(entry, is_profile))
                        base.cases[one.name][key] = limit;
                    for (const Json& member : entry.members()) base.named.emplace(one.name, member.key());
                }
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

bool Tolerance::names(const std::string& case_name, const std::string& key) const {
    const auto is_named = [&](const std::string& one) {
        return named.contains({"", one}) || named.contains({case_name, one}) || named_factors.contains(one);
    };
    return is_named(key) || is_named(std::string(metrics::quantity_named(key).counterpart));
}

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
        profiles.emplace_back(read_tolerance(Json::read(file), {file.stem().string()}, true)).named.clear();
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
