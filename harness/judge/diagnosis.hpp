#pragma once

#include "spherebench/harness/judge/criteria.hpp"

/// What the diagnoses of all kinds share.
namespace spherebench::harness {

/// The right solution in the run's own domain, or else the reference. Null if that is only another run, whose
/// own errors are not known.
const Reference* right_solution(const Criteria& criteria, const RunResult& run);

/// The right solution in the domain that the run's request states, if `right` is for another one. It is
/// computed up to the time `end`. Nothing if the domains agree, or if no quick solver covers the set-up.
std::optional<Reference> solve_in_own_domain(const Reference& right, double end, const Criteria& criteria,
                                             const RunResult& run);

/// If the run's domain is still not that of `right`, the diagnosis first says that the domain may be the
/// cause.
void name_own_domain(const Reference& right, const Criteria& criteria, const RunResult& run,
                     Diagnosis& diagnosis);

/// A mistake that is often made, and the factor that it gives.
struct Slip {
    double factor;
    const char* words;
};

/// " That is what you get if ...", for the slips that lie within the fraction `within` of the factor; else
/// empty.
std::string name_slips(const std::vector<Slip>& slips, double factor, double within);

/// The same, for the slips of a diameter and of a viscosity.
std::string name_slips_of_diameter(double factor, const Run& run);
std::string name_slips_of_viscosity(double factor, const Run& run);

/// As in "1.08 times the right one", to three digits.
std::string times_the_right_one(double factor);

/// Notes the hydrodynamic diameter, and gives it in words, also in cells.
std::string note_diameter(double factor, const Run& run, Diagnosis& diagnosis);

/// Makes the domain the cause, if it gives much of the error and a wrong diameter explains any rest. `part`
/// is its share of the error against the reference.
void blame_domain(double part, const RunResult& run, Diagnosis& diagnosis);

}  // namespace spherebench::harness
