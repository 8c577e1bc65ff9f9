#pragma once

#include "spherebench/harness/judge/criteria.hpp"

namespace spherebench::reference {

using harness::Tolerance;

std::vector<Tolerance> tolerance_profiles();

/// A profile's name, a fraction such as 0.05 or 5%, or a file, which is sought in `folder`. A fraction keeps
/// the factors and the curves' limits of the profile `fallback`.
Tolerance parse_tolerance(const std::string& text, const std::string& fallback = "paper",
                          const Path& folder = {});

/// "0.05" or "5%"; nothing for any other text.
std::optional<double> parse_fraction(std::string_view text);

/// Such a fraction in a file, above 0 and at most 1.
double read_limit(const Json& json);

}  // namespace spherebench::reference
