#include "spherebench/harness/judge/diagnosis.hpp"

#include <fmt/core.h>

#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// Cells a diameter; NaN if they are not known.
double cells_of(const Run& run) {
    return run.spectral || !(run.resolution > 0) ? NAN : run.resolution;
}

}  // namespace

const Reference* right_solution(const Criteria& criteria, const RunResult& run) {
    const Reference& right = criteria.own_domain ? *criteria.own_domain : run.reference;
    return right.source == Reference::Source::run ? nullptr : &right;
}

std::string name_slips(const std::vector<Slip>& slips, double factor, double within) {
    std::vector<std::string> found;
    for (const Slip& slip : slips) {
        // A slip that changes little is near to any small factor.
        if (std::abs(std::log(factor / slip.factor)) <= std::min(within, std::abs(std::log(slip.factor)) / 4))
            found.emplace_back(slip.words);
    }
    return found.empty() ? "" : " That is what you get if " + join(found, ", or if ") + ".";
}

std::string name_slips_of_diameter(double factor, const Run& run) {
    return name_slips({{2, "the diameter is taken for the radius"},
                       {0.5, "the radius is taken for the diameter"},
                       {1 + 1 / cells_of(run), "the radius is half a cell too large"},
                       {1 - 1 / cells_of(run), "the radius is half a cell too small"}},
                      factor, 0.1);
}

std::string name_slips_of_viscosity(double factor, const Run& run) {
    constexpr const char* dynamic = "the dynamic viscosity is taken for the kinematic one";
    constexpr const char* kinematic = "the kinematic viscosity is taken for the dynamic one";
    // The fluid's density is the user's, or else that of a liquid in SI units.
    const Json* const given = run.options.find("fluid-density");
    const bool is_given = given != nullptr && given->type() == Json::Type::string;
    const double density = is_given ? parse_number(given->string()).value_or(NAN) : 1000;
    return name_slips({{density, dynamic}, {1 / density, kinematic}}, factor, is_given ? 0.05 : 0.3) +
           name_slips({{2, "the viscosity is derived with the diameter where the radius belongs"},
                       {0.5, "the viscosity is derived with the radius where the diameter belongs"},
                       {run.set_up.density_ratio(), "the sphere's density converts the viscosity"},
                       {1 / run.set_up.density_ratio(), "the sphere's density converts the viscosity"}},
                      factor, 0.04);
}

std::string times_the_right_one(double factor) {
    const int decimals = factor >= 100   ? 0
                         : factor >= 0.1 ? 2
                                         : 1 - static_cast<int>(std::floor(std::log10(factor)));
    return fixed(factor, std::abs(factor - 1) < 0.02 ? 3 : decimals) + " times the right one";
}

std::string note_diameter(double factor, const Run& run, Diagnosis& diagnosis) {
    diagnosis.factors["diameter"] = factor;
    diagnosis.diameter_in_cells = factor * cells_of(run);
    return times_the_right_one(factor) + (std::isnan(diagnosis.diameter_in_cells)
                                              ? ""
                                              : fmt::format(", or {:.2f} cells in place of {:g}",
                                                            diagnosis.diameter_in_cells, run.resolution));
}

void blame_domain(double part, const RunResult& run, Diagnosis& diagnosis) {
    // With less, a larger domain would hardly mend the run.
    constexpr double least_part = 1.0 / 3;
    if (!(part >= least_part) || (!diagnosis.cause.empty() && diagnosis.cause != "diameter")) return;
    const std::string domain = run.set_up.domain ? ", " + to_text(*run.set_up.domain) + "," : "";
    diagnosis.sentence =
        diagnosis.cause.empty()
            ? fmt::format("Your domain{} explains the error: the record matches the right solution there.",
                          domain)
            : fmt::format("Your domain{} explains much of the error, and the diameter the rest. {}", domain,
                          diagnosis.sentence);
    diagnosis.cause = "domain";
}

}  // namespace spherebench::harness
