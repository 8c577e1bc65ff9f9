#pragma once

#include "helpers/catch.hpp"
#include "helpers/program.hpp"
#include "helpers/synthetic.hpp"
#include "spherebench/harness/campaign/run_plan.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::testing {

inline harness::Criteria criteria_of(const std::string& case_name, const std::string& profile = "paper") {
    const reference::Case& benchmark = *reference::find_case(case_name);
    return {benchmark, reference::usual_reference(benchmark), reference::parse_tolerance(profile)};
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

struct Judged : reports::RunResult {
    Judged(const harness::Criteria& criteria, harness::Evidence evidence) {
        judge(std::move(evidence), criteria, *this);
        for (const auto* sentences : {&messages, &advice, &unmet}) text += join(*sentences, " ");
        for (const reports::Check& check : checks) {
            if (check.status != reports::Status::fail) continue;
            failed.push_back(check.quantity);
            text += check.note;
            CHECK_FALSE(check.cause.empty());
        }
        CHECK_THAT(text, !Contains("nan") && !Contains("rate of 0 "));
    }
    Judged(const std::string& name_of_case, std::vector<metrics::History> records)
        : Judged(criteria_of(name_of_case), {.histories = std::move(records)}) {}

    std::string outcome() const { return std::string(name_of(verdict)); }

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
