#include "spherebench/harness/judge/diagnosis.hpp"

#include <fmt/core.h>

#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// Cells per diameter; NaN if they are not known.
double cells_of(const Run& run) {
    return run.spectral || !(run.resolution > 0) ? NAN : run.resolution;
}

/// The run's domain, if it is known and is not that of `right`. A request for an unbounded fluid only says
/// where to cut the fluid off, so its domain counts only if the user made it smaller than the case suggests.
std::optional<Domain> other_domain(const Reference& right, const Case& benchmark, const Run& run) {
    // The bundled solvers shorten a suggested box to a little more than this many diameters ahead of the
    // sphere.
    constexpr double usual_upstream = 5;
    std::optional<Domain> own = run.set_up.domain;
    if (!own || !right.set_up.domain || has_same_extent(*own, *right.set_up.domain)) return std::nullopt;
    const Domain& usual = own->width > 0 ? benchmark.box : benchmark.cylinder;
    if (own->unbounded && own->width + own->diameter >= usual.width + usual.diameter &&
        own->downstream >= usual.downstream && own->upstream >= usual_upstream)
        return std::nullopt;
    own->unbounded = false;
    return own;
}

}  // namespace

const Reference* right_solution(const Criteria& criteria, const RunResult& run) {
    const Reference& right = criteria.own_domain ? *criteria.own_domain : run.reference;
    return right.source == Reference::Source::run ? nullptr : &right;
}

std::optional<Reference> solve_in_own_domain(const Reference& right, double end, const Criteria& criteria,
                                             const RunResult& run) {
    const std::optional<Domain> domain = other_domain(right, criteria.benchmark, run);
    if (!domain || right.set_up.has_torque() || (domain->width > 0 && domain->width < narrowest_square))
        return std::nullopt;
    Reference own = criteria.solve({{right.set_up.sphere, domain}}, end).front();
    if (own.values.empty()) return std::nullopt;
    return own;
}

void name_own_domain(const Reference& right, const Criteria& criteria, const RunResult& run,
                     Diagnosis& diagnosis) {
    const std::optional<Domain> domain = other_domain(right, criteria.benchmark, run);
    if (!domain || diagnosis.cause.empty() || diagnosis.cause == "domain") return;
    diagnosis.alternatives.emplace_back("domain");
    diagnosis.sentence = fmt::format(
        "Your domain, {0}, is not the reference's, and that alone may explain the error. To find out, give "
        "--domain {0}. If the domain is not the cause, the following holds. {1}",
        to_text(*domain), diagnosis.sentence);
}

std::string name_slips(const std::vector<Slip>& slips, double factor, double within) {
    std::vector<std::string> found;
    for (const Slip& slip : slips) {
        // A slip whose factor is near 1 must match more closely, or it would explain every small error.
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
                       {run.set_up.density_ratio(),
                        "the dynamic viscosity is converted with the sphere's density, not the fluid's"},
                       {1 / run.set_up.density_ratio(),
                        "the dynamic viscosity is converted with the sphere's density, not the fluid's"}},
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
    // If the domain's share is smaller, a larger domain would hardly improve the run.
    constexpr double least_part = 1.0 / 3;
    if (!(part >= least_part) || (!diagnosis.cause.empty() && diagnosis.cause != "diameter")) return;
    std::optional<Domain> own = run.set_up.domain;
    if (own) own->unbounded = false;
    const std::string domain = own ? ", " + to_text(*own) + "," : "";
    diagnosis.sentence =
        diagnosis.cause.empty()
            ? fmt::format("Your domain{} explains the error: the record matches the right solution there.",
                          domain)
            : fmt::format("Your domain{} explains much of the error, and the diameter the rest. {}", domain,
                          diagnosis.sentence);
    diagnosis.cause = "domain";
}

}  // namespace spherebench::harness
