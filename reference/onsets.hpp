#pragma once

#include <optional>
#include <string>

namespace spherebench::reference {

/// The Galileo numbers at which the path turns oblique, and at which it begins to oscillate.
struct Onsets {
    /// For people.
    std::string domain;
    double oblique = 0;
    double oscillation = 0;
};

/// In a domain that Reference::domain names, and else in the paper's large cylinder. Nothing at a density
/// ratio for which none are stored.
std::optional<Onsets> onsets_in(const std::string& domain, double density_ratio);

}  // namespace spherebench::reference
