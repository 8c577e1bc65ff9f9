#pragma once

#include "helpers/catch.hpp"
#include "helpers/program.hpp"
#include "helpers/synthetic.hpp"
#include "spherebench/harness/campaign/run_plan.hpp"
#include "spherebench/reference/names.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::testing {

inline harness::Criteria criteria_of(const std::string& case_name, const std::string& profile = "paper") {
    const reference::Case& benchmark = *reference::find_case(case_name);
    return {benchmark, reference::stored_reference(benchmark).value(), reference::parse_tolerance(profile)};
}

inline harness::Evidence evidence_in(const Path& path) {
    harness::Evidence evidence;
    add_existing_results({path}, {}, NAN, evidence);
    return evidence;
}

/// A computed history of B, C or D; for A, a smooth approach to its speed.
inline metrics::History right_history(const std::string& case_name) {
    if (case_name != "A") return evidence_in(sample(case_name + ".csv")).histories.front();
    metrics::History history = record(200, 0.25, [](double t) {
        return Motion{{0, 0, -1.28924 * std::tanh(t / 2.6)}};
    });
    for (const double t : history.time)
        history.position.push_back({0, 0, -1.28924 * 2.6 * std::log(std::cosh(t / 2.6))});
    return history;
}

inline metrics::Quantity named(std::string_view name) {
    return reference::find_quantity(name).value();
}

struct Judged : harness::Draft {
    Judged(const harness::Criteria& criteria, harness::Evidence evidence)
        : Draft(harness::judge_run({.case_name = criteria.benchmark.short_name()},
                                   as_of(criteria, std::move(evidence)), criteria)) {
        for (const auto* sentences : {&messages, &advice, &unmet}) text += join(*sentences, " ");
        for (const Check& check : checks) {
            if (check.status != Status::fail) continue;
            failed.push_back(check.name);
            text += check.note;
            CHECK_FALSE(check.cause.empty());
        }
        CHECK_THAT(text, !Contains("nan") && !Contains("rate of 0 "));
    }
    Judged(const std::string& name_of_case, std::vector<metrics::History> records)
        : Judged(criteria_of(name_of_case), {.histories = std::move(records)}) {}

    std::string outcome() const { return std::string(name_of(verdict)); }

    /// Evidence that a test made states no set-up, and has the case's kind of sphere.
    static harness::Evidence as_of(const harness::Criteria& criteria, harness::Evidence evidence) {
        if (criteria.benchmark.set_up.is_held())
            evidence.set_up.sphere = Held{evidence.set_up.inertia().value};
        return evidence;
    }

    std::vector<std::string> failed;
    std::string text;
};

/// The folder in which `run A --out out` has passed, once for all tests, and what that printed.
struct RunOfA {
    Scratch scratch;
    Outcome outcome = run_program(scratch, {"run", "A", "--threads", "1", "--out", "out", "--json"});

    static const RunOfA& get() {
        static const RunOfA run;
        return run;
    }
};

}  // namespace spherebench::testing
