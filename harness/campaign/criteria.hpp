#pragma once

#include <fmt/core.h>

#include <memory>

#include "spherebench/harness/import/results/gathering.hpp"
#include "spherebench/harness/judge/verdict.hpp"
#include "spherebench/reference/values.hpp"

namespace spherebench::harness {

struct Baseline;

/// The options that `run` and `check` share, as the user gave them.
struct JudgingOptions {
    std::optional<std::string> out;
    bool json = false;
    std::optional<std::string> tolerance;
    std::optional<double> converge;
    std::optional<std::string> reference;
    std::optional<std::string> domain;
    std::optional<double> galileo;
    std::optional<double> density_ratio;
    std::optional<protocol::Vector> torque;
    /// Several make a sweep.
    std::vector<double> reynolds;
    /// What the name of a run gets, to tell it from the others of that sweep.
    std::string suffix;
    std::vector<double> resolutions;
    std::set<metrics::Data> required;
    bool requires_all = false;
    /// Read at once, so that a bad file never costs a run.
    std::shared_ptr<const Baseline> baseline;
    /// The version of the user's code.
    std::optional<std::string> label;

    /// Whichever of G and the Reynolds number the user gave; else NaN.
    double inertia() const { return reynolds.empty() ? galileo.value_or(NAN) : reynolds.front(); }
    /// These options with one Reynolds number at a time; else themselves.
    std::vector<JudgingOptions> for_each_reynolds() const;
};

/// The limit of --converge. Throws InputError, whose message follows the option's name.
double read_series_limit(const std::string& text);

inline std::string suffix_of_reynolds(double reynolds) {
    return fmt::format("-Re{}", reynolds);
}

/// The case, at the options' parameters unless it has its own. Throws InputError if they do not fit it.
Case choose_case(const std::string& case_name, const JudgingOptions& options);

/// What `--domain` names: dimensions, a stored domain, or that of an earlier run.
Domain choose_domain(const std::string& text, const Case& benchmark);

/// Throws InputError, which names the flags, unless all the parameters are known.
void require_whole(const SetUp& set_up, const std::string& case_name);

/// What the options mean for one case. `usual` holds where they give no tolerance. A custom case takes what
/// it is not told from its reference run; G and the density ratio are NaN where neither gives them.
Criteria choose_criteria(const std::string& case_name, const JudgingOptions& options, const Tolerance& usual);

/// Computes what is pending, for a run in `domain` unless the user stated another, and up to the time `end`.
void complete(Criteria& criteria, const std::optional<Domain>& domain, double end);

Expectation expectation_of(const Case& benchmark);

/// The one path from evidence to a result, for runs that we launched and for those that exist. It completes
/// the run and the criteria with the set-up that the evidence states.
Draft judge_run(Run run, Evidence evidence, Criteria criteria);

/// Throws InputError if a limit that the user set by name would have no effect on the runs of a command.
void require_limits_apply(const std::vector<Criteria>& runs);

}  // namespace spherebench::harness
