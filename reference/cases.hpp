#pragma once

#include <string>
#include <vector>

#include "spherebench/metrics/error.hpp"

namespace spherebench::reference {

/// A domain's size across, and its lengths from the sphere's centre.
struct Extent {
    double across = 0;
    double upstream = 0;
    double downstream = 0;
};

struct Case {
    /// "AL" to "DS", or "custom".
    std::string name;
    double galileo = 0;
    double density_ratio = 0;
    Extent cylinder;
    Extent box;
    /// The usual duration of a run from rest, and the most to which one is extended.
    double duration = 0;
    double longest = 0;
    /// How it is measured.
    std::string kind;
    /// What the quantities of Group::physics are in a right solution, whatever the domain.
    metrics::Quantities physics;
    /// Cases that differ in their domain alone are a family, such as "A", and its first goes by that name
    /// too.
    std::string family;
    bool leads_family = false;

    bool is_custom() const { return name == "custom"; }
    std::string short_name() const { return leads_family ? family : name; }
};

const std::vector<Case>& published_cases();

/// A, AL, AS, ..., in any letter case; null for any other name.
const Case* find_case(const std::string& name);

/// For messages: all that name a case.
std::string case_names();

/// The large domain at any other parameters.
Case custom_case(double galileo, double density_ratio);

}  // namespace spherebench::reference
