#pragma once

#include "spherebench/harness/judge/criteria.hpp"

namespace spherebench::reference {

using harness::Case;

/// Those of cases.json.
const std::vector<Case>& all_cases();

/// A, AL, AS, ..., in any letter case; null for any other name.
const Case* find_case(const std::string& name);

/// The same, or "custom", "drop" or "fixed" at these parameters, which may be NaN; else nothing. Only a drop
/// takes the torque.
std::optional<Case> case_named(const std::string& name, double inertia = NAN, double density_ratio = NAN,
                               const protocol::Vector& torque = {});

/// For messages: all that name a case.
std::string case_names();

/// The cylinder or the box of an entry of `domains` in cases.json.
Domain named_domain(const std::string& name, const char* shape = "cylinder");

}  // namespace spherebench::reference
