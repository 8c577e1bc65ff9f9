#include "spherebench/harness/campaign/own_reference.hpp"

#include <algorithm>

#include "spherebench/harness/campaign/campaign.hpp"
#include "spherebench/harness/campaign/plan.hpp"
#include "spherebench/harness/campaign/reference_cache.hpp"
#include "spherebench/harness/judge/curve_reach.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// Raise it with every change of how a reference is measured, so that the cache forgets the old ones.
constexpr int version_of_method = 1;
/// Without bounds the symmetry breaks at Re = 212 and at G = 155, and these keep clear of that.
constexpr double most_symmetric_reynolds = 200, most_symmetric_galileo = 150;
/// Above those limits a fall turns aside, at a time that depends on its disturbances. Until this time it is
/// still straight.
constexpr double straight_until = 20;
/// The two resolutions, which are the same numbers for both solvers.
constexpr double coarser = 5, finer = 6;
/// Two resolutions can agree by chance. In 160 steady set-ups, the true error of L_r then stayed below this.
constexpr double least_error_of_length = 1e-4;
/// The jar that has the area of a square tank of width 1. The solver takes the one that has its Stokes drag.
constexpr double jar_of_same_area = 1.128;

/// How far the free-slip cylinder of the same area may be from a periodic box, as a fraction of the drag or
/// the speed, and of L_r. docs/own-reference.md has the measurements with ibm that these bound.
double error_of_square(double width, bool of_length) {
    return (of_length ? 0.02 : 0.005) * std::pow(narrowest_square / width, 3);
}

bool is_symmetric(const SetUp& set_up) {
    return set_up.inertia().value <= (set_up.is_held() ? most_symmetric_reynolds : most_symmetric_galileo);
}

std::string describe_set_up(const SetUp& set_up, const Domain& domain) {
    std::vector<std::string> parts;
    for (const SetUp::Parameter& one : set_up.parameters())
        parts.push_back(fmt::format("{} = {:.6g}", one.symbol, one.value));
    if (set_up.has_torque()) parts.push_back("torque = " + torque_text(set_up.torque()));
    return join(parts) + " in " + (domain.unbounded ? "a fluid without bounds" : to_text(domain));
}

/// sem's seconds on one core of an AMD EPYC, within about a factor of two. A run may need twice its usual
/// duration.
double seconds_of_sem(const protocol::Request& request) {
    const double smooth = request.is_fixed()
                              ? 0.5
                              : 0.1 * std::pow(request.galileo, 0.25) * (request.domain.unbounded ? 1.85 : 1);
    return 2 * request.duration * smooth * (request.galileo > 255 ? std::max(2.0, request.galileo / 150) : 1);
}

RunPlan plan_reference(const Case& benchmark, const SetUp& set_up, const Domain& domain, double resolution,
                       double duration) {
    RunPlan plan =
        plan_run(find_solver(is_symmetric(set_up) && !set_up.has_torque() ? "axisymmetric" : "sem"),
                 {benchmark}, set_up, domain, resolution);
    plan.name = fmt::format("reference-{:g}", resolution);
    if (benchmark.kind->judges_start) {
        plan.request.duration = duration;
        plan.fixed_duration = true;
    } else if (is_symmetric(set_up)) {
        // This asks for the steady state alone, in enough rows for the judge to see that it is one.
        plan.request.transient = 1;
        plan.request.duration = 40;
    }
    return plan;
}

/// Adds the difference between two runs to the uncertainty of each value and curve.
void add_change(const Draft& one, const Draft& other, metrics::Quantities& uncertainty) {
    for (const metrics::Quantity quantity : one.kind->all_quantities()) {
        const metrics::Curve* const ours = find_curve(one.curves, std::string(quantity->curve));
        const metrics::Curve* const theirs = find_curve(other.curves, std::string(quantity->curve));
        double change = quantity->has_papers_error()
                            ? std::abs(one.measured.get(quantity) - other.measured.get(quantity))
                            : NAN;
        if (ours != nullptr && theirs != nullptr) {
            for (const metrics::CurveDifference& difference : compare(clear_of_wall(*ours), *theirs))
                change = std::fmax(change, difference.largest);
        }
        if (!std::isnan(change)) uncertainty[quantity] += change;
    }
}

void add_error_of_square(double width, const Kind& kind, Reference& reference) {
    const double speed =
        std::abs(reference.values.get(reference.values.stand_in(kind.speed).value_or(kind.speed)));
    for (auto& [quantity, uncertainty] : reference.uncertainty) {
        const bool is_length = quantity->scale == "L_r";
        const double size = quantity->has_papers_error() ? std::abs(reference.values.at(quantity))
                            : quantity->needs_a_field()  ? 0
                                                         : speed;
        uncertainty += size * error_of_square(width, is_length);
    }
}

/// Why a run cannot be part of a reference; empty if it can. If the wake reaches the end of a short domain,
/// the reference only lacks L_r.
std::string find_fault(const Draft& run, const Draft& best) {
    if (run.verdict == Verdict::error)
        return fmt::format("{}\nGive a larger domain",
                           run.log_tail.empty()
                               ? join(run.messages, " ")
                               : "The solver's log ends: " + std::string(trim(run.log_tail)));
    for (const metrics::Quantity failure : run.own_failures) {
        if (failure->scale != "L_r")
            return fmt::format("Its solution fails the check of {}. Give a larger domain", failure->name);
    }
    if (run.has_settled() && run.regime == best.regime) return "";
    if (run.kind->judges_start)
        return "The sphere reaches the end of the vessel too soon for its fall to be judged. Let it start "
               "further away";
    return fmt::format(
        "At two resolutions the flow ends as {} and as {}, which happens near the onset of another regime. "
        "Give a G or Re "
        "further from it",
        best.regime, run.regime);
}

Reference compute(std::vector<RunPlan> plans, const std::string& what) {
    for (RunPlan plan : plans) {
        plan.name = "there is no reference for " + what;
        validate_with_solver(plan);
    }
    const bool is_slow = plans.front().solver.provides("resume");
    if (is_slow) {
        fmt::print(stderr,
                   "The flow at {} may not be axisymmetric, so sem computes the reference. That takes about "
                   "{:.0f} minutes on "
                   "two cores, and the result is kept for later commands.\n",
                   what, std::ceil(seconds_of_sem(plans.front().request) / 60));
    }
    const TemporaryFolder folder;
    const auto jobs = static_cast<int>(plans.size());
    const std::vector<Draft> runs =
        run_campaign({.runs = std::move(plans), .jobs = jobs, .is_quiet = !is_slow}, folder.path(), INFINITY)
            .runs;
    for (const Draft& run : runs) {
        const std::string fault = find_fault(run, runs.front());
        if (!fault.empty()) throw InputError("no reference could be computed for {}. {}", what, fault);
    }
    const Draft& best = runs.front();
    Reference reference{.regime = metrics::regime_named(best.regime).value_or(metrics::Regime::transient),
                        .values = best.measured,
                        .curves = best.curves};
    std::erase_if(reference.values, [](const auto& entry) { return !std::isfinite(entry.second); });
    for (const auto& [quantity, interval] : best.uncertainty) reference.uncertainty[quantity] = interval;
    for (std::size_t i = 1; i < runs.size(); ++i) add_change(best, runs[i], reference.uncertainty);
    if (reference.uncertainty.contains("L_r"))
        reference.uncertainty["L_r"] = std::max(reference.uncertainty["L_r"], least_error_of_length);
    return reference;
}

}  // namespace

OwnReference own_reference(const Case& benchmark, const SetUp& set_up, double duration) {
    const Domain domain = set_up.domain.value_or(benchmark.cylinder);
    const std::string what = describe_set_up(set_up, domain);
    const bool is_square = domain.width > 0 && !domain.unbounded;
    if (is_square && domain.width < narrowest_square) {
        throw InputError(
            "{} is under {} diameters wide, so the reference, which is computed in a round domain, would not "
            "be accurate for it. Give a wider one. If yours is round, give cylinder:D,UP,DOWN or "
            "jar:D,BELOW,ABOVE",
            to_text(domain), narrowest_square);
    }
    if (domain.closed && !benchmark.kind->judges_start)
        throw InputError(
            "the case {} needs a domain without a floor, but {} is closed. For a fall in a vessel, give the "
            "case drop",
            benchmark.short_name(), to_text(domain));
    if (domain.closed && set_up.has_torque()) {
        throw InputError(
            "there is no reference for {}. A torque needs the three-dimensional solver, which has no closed "
            "vessel. Give an open domain, or compare with a finer run of your own",
            what);
    }
    if (domain.closed && !is_symmetric(set_up)) {
        throw InputError(
            "there is no reference for {}. Above G = {} the fall may not be axisymmetric, and the "
            "three-dimensional "
            "solver has no closed vessel. Give a lower G, or compare with a finer run of your own",
            what, most_symmetric_galileo);
    }
    // Durations double, so that records of nearly one length share an entry of the cache. A vessel ends the
    // fall itself.
    double until = std::max(benchmark.duration, straight_until);
    while (until < (domain.closed ? 1e5 : duration)) until *= 2;
    if (!is_symmetric(set_up)) until = straight_until;

    const Domain computed = domain.unbounded ? reference::named_domain("unbounded") : domain;
    std::vector<RunPlan> plans;
    for (const double resolution : {finer, coarser})
        plans.push_back(plan_reference(benchmark, set_up, computed, resolution, until));
    if (is_square && domain.closed) {
        plans.push_back(plans.front());
        plans.back().name += "-wider";
        plans.back().request.domain = {
            jar_of_same_area * domain.width, 0, domain.upstream, domain.downstream, false, true};
    }
    const Manifest solver = plans.front().solver;
    const std::string key =
        fmt::format("{} {} {} {} {}", version_of_method, solver.name, solver.numerics.value_or(0),
                    benchmark.kind->name, to_json(plans.front().request).dump());
    std::optional<Reference> found = find_in_cache(key);
    if (!found) store_in_cache(key, found.emplace(compute(std::move(plans), what)));
    OwnReference own{std::move(*found), solver.name, finer};
    if (is_square && !domain.closed) add_error_of_square(domain.width, *benchmark.kind, own);
    own.name = "the computed solution for " + what;
    own.set_up = {set_up.sphere, computed};
    own.source = Reference::Source::own;
    return own;
}

}  // namespace spherebench::harness
