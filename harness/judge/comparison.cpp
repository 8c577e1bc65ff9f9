// Which runs of several versions are the same run.
#include "spherebench/harness/judge/comparison.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "spherebench/harness/judge/drift.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

std::string stated(double value) {
    return std::isnan(value) ? "not stated" : fmt::format("{:.7g}", value);
}

/// What makes the run another computation than `other`, as phrases.
std::vector<std::string> set_up_differences(const RunResult& run, const RunResult& other) {
    std::vector<std::string> found;
    const auto add = [&](const std::string& what, const std::string& ours, const std::string& theirs) {
        found.push_back(fmt::format("{} is {} against {}", what, ours, theirs));
    };
    if (run.case_name != other.case_name || run.set_up.is_held() != other.set_up.is_held()) {
        add("the case", run.case_name, other.case_name);
        return found;
    }
    const auto compare = [&](const std::string& what, double ours, double theirs) {
        if (std::abs(ours - theirs) > same_parameter * std::abs(theirs))
            add(what, stated(ours), stated(theirs));
    };
    const std::vector<SetUp::Parameter> ours = run.set_up.parameters(), theirs = other.set_up.parameters();
    for (std::size_t i = 0; i < ours.size(); ++i) compare(ours[i].symbol, ours[i].value, theirs[i].value);
    compare("the resolution", run.resolution, other.resolution);
    if (!is_same_torque(run.set_up.torque(), other.set_up.torque()))
        add("the torque", torque_text(run.set_up.torque()), torque_text(other.set_up.torque()));
    const std::optional<Domain>&here = run.set_up.domain, &there = other.set_up.domain;
    if (here && there && !has_same_extent(*here, *there)) add("the domain", to_text(*here), to_text(*there));
    return found;
}

/// What else may explain a change, as phrases. The user may well have meant to compare just that.
std::vector<std::string> other_differences(const RunResult& before, const RunResult& after) {
    std::vector<std::string> found;
    const auto compare = [&](const std::string& what, const std::string& was, const std::string& now) {
        if (was != now) found.push_back(fmt::format("{} was {} and is now {}", what, was, now));
    };
    compare("the solver", before.solver, after.solver);
    const std::vector<SetUp::Parameter> was = before.set_up.parameters(), now = after.set_up.parameters();
    for (std::size_t i = 0; i < was.size(); ++i) {
        if (std::isnan(was[i].value + now[i].value))
            compare(was[i].symbol, stated(was[i].value), stated(now[i].value));
    }
    compare("the resolution", stated(before.resolution), stated(after.resolution));
    if (before.set_up.domain.has_value() != after.set_up.domain.has_value()) {
        const auto text = [](const std::optional<Domain>& one) { return one ? to_text(*one) : "not stated"; };
        compare("the domain", text(before.set_up.domain), text(after.set_up.domain));
    }
    compare("the duration", stated(before.duration), stated(after.duration));
    compare("the seed", stated(before.seed), stated(after.seed));
    if (!before.windows.empty() && !after.windows.empty())
        compare("the number of realizations", std::to_string(before.windows.size()),
                std::to_string(after.windows.size()));
    std::set<std::string> keys;
    for (const Json* options : {&before.options, &after.options}) {
        for (const Json& option : options->members()) keys.insert(option.key());
    }
    for (const std::string& key : keys)
        compare("the option " + key, option_text(before.options.find(key)),
                option_text(after.options.find(key)));
    return found;
}

/// Those of one name, or the only runs of all versions.
struct Namesakes {
    std::string name;
    /// Within each, all set-ups agree.
    std::vector<SharedRun> groups;

    void add(const std::string& label, const RunResult& run) {
        auto group = std::ranges::find_if(groups, [&](const SharedRun& one) {
            return !contains(one.labels, label) && std::ranges::all_of(one.runs, [&](const RunResult* other) {
                return set_up_differences(run, *other).empty();
            });
        });
        if (group == groups.end()) group = groups.emplace(groups.end());
        group->labels.push_back(label);
        group->runs.push_back(&run);
    }

    /// Why the other versions are not in the group, in sentences.
    std::vector<std::string> explain_absences(const SharedRun& group,
                                              std::vector<std::string> lacking) const {
        std::vector<std::string> sentences;
        for (const SharedRun& other : groups) {
            std::erase_if(lacking, [&](const std::string& label) { return contains(other.labels, label); });
            std::vector<std::string> differences;
            for (const RunResult* ours : group.runs) {
                for (const RunResult* theirs : other.runs) {
                    if (differences.empty()) differences = set_up_differences(*ours, *theirs);
                }
            }
            if (differences.empty()) continue;
            sentences.push_back(fmt::format("It is not compared with {}, where it has another set-up: {}.",
                                            join(other.labels), join(differences, "; ")));
        }
        if (!lacking.empty()) sentences.push_back(fmt::format("It is missing from {}.", join(lacking)));
        return sentences;
    }
};

}  // namespace

Comparison compare_versions(const std::vector<Version>& versions,
                            const std::vector<metrics::Quantity>& quantities) {
    Comparison comparison;
    // Two calls of `check` may give one run different names.
    const bool has_one_each =
        std::ranges::all_of(versions, [](const Version& one) { return one.runs.size() == 1; });
    std::vector<Namesakes> all;
    for (const Version& version : versions) {
        comparison.labels.push_back(version.label);
        for (const RunResult& run : version.runs) {
            const auto home = has_one_each ? all.begin() : std::ranges::find(all, run.name, &Namesakes::name);
            (home != all.end() ? *home : all.emplace_back(Namesakes{run.name})).add(version.label, run);
        }
    }
    for (const Namesakes& namesakes : all) {
        for (SharedRun group : namesakes.groups) {
            group.notes = namesakes.explain_absences(group, comparison.labels);
            if (group.runs.size() == 1) {
                comparison.unshared.push_back(
                    {group.labels.front(), group.runs.front(), join(group.notes, " ")});
                continue;
            }
            for (std::size_t i = 1; i < group.runs.size(); ++i) {
                const std::vector<std::string> found = other_differences(*group.runs[i - 1], *group.runs[i]);
                if (found.empty()) continue;
                group.notes.push_back(fmt::format("From {} to {}, more than the version changed: {}.",
                                                  group.labels[i - 1], group.labels[i], join(found, "; ")));
            }
            compare_quantities(group, quantities);
            comparison.shared.push_back(std::move(group));
        }
    }
    return comparison;
}

}  // namespace spherebench::harness
