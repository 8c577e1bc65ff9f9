#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "spherebench/support/files.hpp"

namespace spherebench::reference {

/// Limits on the errors. A key is a quantity, or a curve as "curve:NAME".
struct Tolerance {
    using Limits = std::map<std::string, double>;

    std::string name;
    std::string description;
    /// For every quantity without a limit of its own; never for a curve.
    double usual = 0;
    /// The factor within which each amplitude and rms of the motion must lie.
    double size_factor = 0;
    /// The same for small means, each by its name.
    Limits factors;
    Limits quantities;
    /// By "AL" to "DS", or "custom".
    std::map<std::string, Limits> cases;
    /// The keys that a user's file sets, each with its case or with "" for all.
    std::set<std::pair<std::string, std::string>> named;

    /// The keys whose factor that file sets.
    std::set<std::string> named_factors;
    /// It was given for this command, and is not a solver's usual one.
    bool is_users = false;

    /// Whether the user's file sets a limit or a factor on the key, or on its counterpart in another regime.
    bool names(const std::string& case_name, const std::string& key) const;
    /// The most specific limit; nothing for a curve that is not gated.
    std::optional<double> limit(const std::string& case_name, const std::string& key) const;
};

std::vector<Tolerance> tolerance_profiles();

/// A profile's name, a fraction such as 0.05 or 5%, or a file, which is sought in `folder`. A fraction keeps
/// the factors and the curves' limits of the profile `fallback`.
Tolerance parse_tolerance(const std::string& text, const std::string& fallback = "paper",
                          const Path& folder = {});

/// "0.05" or "5%"; nothing for any other text.
std::optional<double> parse_fraction(std::string_view text);

}  // namespace spherebench::reference
