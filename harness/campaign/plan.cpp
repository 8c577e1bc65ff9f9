#include "spherebench/harness/campaign/plan.hpp"

#include <algorithm>
#include <array>

#include "spherebench/harness/campaign/out_folder.hpp"
#include "spherebench/harness/campaign/sweep.hpp"
#include "spherebench/harness/import/results/gathering.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

constexpr std::array length_options{"width", "upstream", "downstream", "length"};

/// A plugin's options may be of any type.
double number_option(const Json& options, const char* key, double fallback) {
    const Json* const value = options.find(key);
    return value != nullptr && value->type() == Json::Type::number ? value->number() : fallback;
}

/// The options `domain`, `width`, `upstream`, `downstream` and `length` change the case's domain.
Domain domain_of_request(const Manifest& solver, const Criteria& criteria, const Json& options) {
    const Case& benchmark = criteria.benchmark;
    if (criteria.domain && !criteria.domain->unbounded) {
        for (const char* key : length_options) {
            if (options.find(key) != nullptr)
                throw InputError("--set {} and --domain both give the domain. Leave one out", key);
        }
        return *criteria.domain;
    }
    if (benchmark.box.closed && !criteria.domain) return benchmark.box;
    const Json* const given = options.find("domain");
    const std::string choice = given != nullptr && given->type() == Json::Type::string ? given->string() : "";
    const bool box = solver.uses_box || choice == "box";
    const bool unbounded =
        criteria.domain || choice == "unbounded" || (benchmark.box.unbounded && choice != "box");
    Domain domain = box         ? benchmark.box
                    : unbounded ? reference::named_domain("unbounded")
                                : benchmark.cylinder;
    domain.unbounded = unbounded;
    // The bundled solvers follow the sphere, so they need no room for its fall. A length that the user chose
    // may be too short for that room too.
    constexpr double ahead_of_sphere = 5.34;
    if (box && (solver.bundled || number_option(options, "length", 0) > 0))
        domain.upstream = std::min(domain.upstream, ahead_of_sphere);
    double& across = box ? domain.width : domain.diameter;
    across = number_option(options, "width", across);
    domain.upstream = number_option(options, "upstream", domain.upstream);
    domain.downstream = number_option(options, "downstream", domain.downstream);
    const double extra_length = number_option(options, "length", 0) - domain.upstream - domain.downstream;
    if (box && number_option(options, "length", 0) > 0 && std::abs(extra_length) > 1e-9)
        domain.downstream += extra_length;
    return domain;
}

/// A case of the user's own runs where its reference did, unless an option sets a length or the cylinder is
/// the paper's open one.
void take_domain_of_reference(const Json& options, Criteria& criteria) {
    if (!criteria.benchmark.is_custom() || !criteria.reference) return;
    const std::optional<Domain>& theirs = criteria.reference->set_up.domain;
    const bool has_length =
        std::ranges::any_of(length_options, [&](const char* key) { return options.find(key) != nullptr; });
    if (theirs && !has_length && (theirs->unbounded || theirs->closed || theirs->slip || theirs->width > 0))
        criteria.domain = theirs;
}

/// The paper's name if this is one of the paper's set-ups, and else one that nobody takes for it.
std::string run_name(const RunPlan& plan, bool sweep) {
    const Case& benchmark = plan.criteria.benchmark;
    const protocol::Request& request = plan.request;
    const std::string resolution = fmt::format("-{:g}", request.resolution);
    if (!plan.solver.bundled) {
        return folder_name(benchmark.short_name() + "-" + plan.solver.name +
                           (request.resolution > 0 ? resolution : ""));
    }
    if (!plan.solver.uses_box) {
        const bool freed = request.domain.unbounded && !benchmark.box.unbounded;
        const bool usual = !sweep && request.resolution == plan.solver.resolution.default_value.number();
        return (request.domain.width > 0 && !request.domain.closed ? benchmark.family + "-box"
                : freed                                            ? benchmark.short_name() + "-unbounded"
                                                                   : benchmark.name) +
               (usual ? "" : resolution);
    }
    Run run{.options = request.options};
    plan.solver.describe(run);
    const bool halved = run.papers_cfl == usual_cfl / 2;
    const bool papers_box =
        request.domain.width == benchmark.box.width && request.domain.downstream == benchmark.box.downstream;
    if (benchmark.is_the_papers() && benchmark.leads_family && papers_box &&
        (halved || run.papers_cfl == usual_cfl))
        return benchmark.family + "C" + resolution + (halved ? "h" : "");
    return benchmark.short_name() + "-" + request.options.string_or("scheme", plan.solver.name) + resolution;
}

Criteria criteria_for(const std::string& case_name, const RunOptions& options, const JudgingOptions& judging,
                      const Manifest& solver) {
    Criteria criteria = choose_criteria(case_name, judging, solver.tolerance);
    const Case& benchmark = criteria.benchmark;
    require_whole(benchmark.set_up, benchmark.name);
    if (benchmark.set_up.has_torque() && !solver.provides("torque")) {
        throw InputError(
            "the case {} has a torque, which the solver {} does not declare. Give --solver sem or ibm; or, "
            "if it applies the "
            R"(request's torque, add "torque" to "provides" in its manifest)",
            benchmark.name, solver.name);
    }
    if (options.start_from && benchmark.kind->judges_start)
        throw InputError("--start-from: the case {} judges the start from rest. Leave the option out",
                         benchmark.name);
    if (options.density_ratio && options.density_ratio != benchmark.set_up.density_ratio()) {
        throw InputError("the case {} has a density ratio of {}. For another, run the case custom",
                         benchmark.name, benchmark.set_up.density_ratio());
    }
    return criteria;
}

/// Realizations of chaos share its duration, and each has a start-up of its own.
double usual_duration(const Criteria& criteria, int realizations) {
    const double whole = criteria.benchmark.duration;
    // A fall in a vessel of the user's own lasts until the reference's is over.
    const metrics::Curve* const fall =
        criteria.reference ? find_curve(criteria.reference->curves, "fall") : nullptr;
    if (fall != nullptr && criteria.domain && criteria.domain->closed && criteria.benchmark.is_custom())
        return std::ceil(fall->columns.front().back());
    if (!criteria.reference || criteria.reference->regime != metrics::Regime::chaotic) return whole;
    constexpr double start_up = 150;
    return start_up + std::max(250.0, std::ceil(std::max(whole - start_up, metrics::threshold::chaos_time) /
                                                realizations));
}

/// A short cut could miss the regime near an onset, so it is taken only where the regime is known.
bool may_shorten(const RunPlan& plan) {
    const Case& benchmark = plan.criteria.benchmark;
    const auto is_set = [&](const char* key) { return plan.request.options.find(key) != nullptr; };
    const bool is_moved = plan.criteria.domain && !has_same_extent(*plan.criteria.domain, benchmark.cylinder);
    return benchmark.transient > 0 && !is_moved && plan.solver.provides("transient") &&
           !plan.fixed_duration && plan.request.galileo == benchmark.set_up.inertia().value &&
           !is_set("width") && !is_set("upstream") && !is_set("downstream");
}

Path start_field(const RunOptions& options, const Manifest& solver) {
    if (!options.start_from) return {};
    if (!solver.provides("initial_field")) {
        throw InputError("--start-from: the solver {} always starts from rest. Leave the option out",
                         solver.name);
    }
    const Path given = *options.start_from;
    const std::vector<Path> snapshots = is_directory(given) ? find_snapshots(given) : std::vector{given};
    if (snapshots.empty() || !exists(snapshots.back())) {
        throw InputError("{}: holds no snapshot. Give --start-from a run's folder, such as OUT_DIR/BC-15",
                         given.string());
    }
    return absolute(snapshots.back());
}

/// Adds a run for each resolution.
void plan_case(const std::string& case_name, const RunOptions& options, const JudgingOptions& judging,
               const Manifest& solver, const Variant& variant, std::vector<RunPlan>& plans) {
    const int realizations = options.realizations.value_or(1);
    const Json settings = solver.choose_settings(variant.assignments);
    std::vector<double> resolutions = options.resolutions;
    for (const double resolution : resolutions)
        solver.resolution.parse(fmt::format("{}", resolution), "--resolution");
    if (resolutions.empty()) resolutions = {solver.resolution.default_value.number()};
    std::sort(resolutions.begin(), resolutions.end());

    Criteria criteria = criteria_for(case_name, options, judging, solver);
    const Case& benchmark = criteria.benchmark;
    if (!judging.domain) take_domain_of_reference(settings, criteria);
    const Domain domain = domain_of_request(solver, criteria, settings);
    complete(criteria, domain, options.duration.value_or(benchmark.duration));
    // A coarser run's field spares a steady or periodic case most of its transient.
    const bool reuses_field = solver.provides("initial_field") && solver.provides("resume") &&
                              !options.duration && realizations == 1 && criteria.reference &&
                              criteria.reference->regime != metrics::Regime::chaotic &&
                              !benchmark.kind->judges_start;
    for (const double& resolution : resolutions) {
        RunPlan plan =
            plan_run(solver, criteria, benchmark.set_up.with(judging.inertia(), NAN), domain, resolution);
        plan.request.duration = options.duration.value_or(usual_duration(criteria, realizations));
        plan.request.seed = options.seed.value_or(1);
        plan.request.options = settings;
        plan.realizations = realizations;
        plan.fixed_duration = options.duration.has_value();
        plan.start_field = start_field(options, solver);
        if (may_shorten(plan)) {
            plan.request.transient = benchmark.transient;
            plan.request.duration = benchmark.short_duration;
        }
        // The name of a bundled solver's run in a box tells its scheme already.
        plan.name = run_name(plan, resolutions.size() > 1) + judging.suffix +
                    variant.suffix(solver.bundled && solver.uses_box ? "scheme" : "");
        plan.variant = variant.suffix();
        if (reuses_field && &resolution != &resolutions.front()) plan.coarser_run = plans.size() - 1;
        if (std::ranges::count(plans, plan.name, &RunPlan::name) > 0)
            throw InputError("the run {} is asked for twice. Name each case and resolution once", plan.name);
        plans.push_back(plan);
    }
}

}  // namespace

RunPlan plan_run(const Manifest& solver, const Criteria& criteria, const SetUp& set_up, const Domain& domain,
                 double resolution) {
    const double inertia = set_up.inertia().value;
    return {.solver = solver,
            .criteria = criteria,
            .request = {.case_name = criteria.benchmark.short_name(),
                        .galileo = inertia,
                        .density_ratio = set_up.is_held() ? 0 : set_up.density_ratio(),
                        .resolution = resolution,
                        .duration = criteria.benchmark.duration,
                        .seed = 1,
                        .domain = domain,
                        .options = solver.choose_settings({}),
                        .reynolds = set_up.is_held() ? inertia : 0,
                        .symmetry = criteria.benchmark.symmetry,
                        .torque = set_up.torque()}};
}

std::vector<RunPlan> plan_runs(const RunOptions& options) {
    if (options.cases.empty())
        throw InputError("run needs a case: {}. Or give --suite", reference::case_names());
    const Manifest solver = find_solver(options.solver);
    const std::vector<JudgingOptions> flows = options.for_each_reynolds();
    const std::vector<Variant> variants = sweep_settings(
        solver, options.settings,
        options.cases.size() * flows.size() * std::max<std::size_t>(options.resolutions.size(), 1));
    std::vector<RunPlan> plans;
    for (const std::string& case_name : options.cases) {
        for (const JudgingOptions& judging : flows) {
            for (const Variant& variant : variants)
                plan_case(case_name, options, judging, solver, variant, plans);
        }
    }
    return plans;
}

}  // namespace spherebench::harness
