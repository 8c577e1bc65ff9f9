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
    /// As in cases.json; or "custom" or "fixed", at the user's own parameters.
    std::string name;
    /// Of a fixed sphere, its Reynolds number; its density ratio is 0.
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

    /// The folder of reference/ that holds its values: "paper", "unbounded" or "tank"; empty if none does.
    std::string reference;
    /// Of its fluid: "paper", "unbounded" or "closed".
    std::string domain;
    /// What its flow keeps, as a request says it.
    std::string symmetry;
    bool is_fixed = false;
    /// Of a steady case: the time that a solver's short cuts may carry, and the duration of a run that takes
    /// them. Else zero.
    double transient = 0;
    double short_duration = 0;

    bool is_custom() const { return reference.empty(); }
    bool is_the_papers() const { return reference == "paper"; }
    bool keeps_axis() const { return symmetry == "axis"; }
    std::string short_name() const { return leads_family ? family : name; }
};

const std::vector<Case>& all_cases();
/// Those of the paper.
std::vector<Case> published_cases();

/// Where a cylinder that stands for a fluid without bounds is cut off.
Extent unbounded_cylinder();

/// A, AL, AS, ..., in any letter case; null for any other name.
const Case* find_case(const std::string& name);

/// For messages: all that name a case.
std::string case_names();

/// The large domain at any other parameters.
Case custom_case(double galileo, double density_ratio);

/// A fixed sphere at any other Reynolds number.
Case custom_fixed_case(double reynolds);

}  // namespace spherebench::reference
