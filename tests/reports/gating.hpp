#pragma once

#include <cmath>

#include "reports/helpers.hpp"

namespace spherebench::testing {

using Words = std::vector<std::string>;

/// A fall from rest with a sideways swing, written every `step` up to `end`.
inline std::string short_history(double step, double end = 10, double swing = 0.1, bool spin = true) {
    std::string text = spin ? "t,u,v,w,omega_x,omega_y,omega_z\n" : "t,u,v,w\n";
    for (int i = 0; i * step <= end + 1e-9; ++i) {
        const double t = i * step;
        text += fmt::format("{},{},0,{}{}\n", t, swing * std::sin(t / 2), -1.3 * std::tanh(t / 3),
                            spin ? ",0,0.01,0" : "");
    }
    return text;
}

/// Runs a solver that hands in `history`.
inline Outcome run_with(const Scratch& scratch, const std::string& history, Words more) {
    scratch.write("next.csv", history);
    more.insert(more.begin(), {"run", "--solver",
                               script_solver(scratch, "cp '{manifest_dir}/next.csv' history.csv"), "--json"});
    return run_program(scratch, more);
}

inline void bless(const Scratch& scratch, const std::string& out = "old") {
    const Outcome outcome = run_program(scratch, {"bless", out, "--to", "base.json"});
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
}

}  // namespace spherebench::testing
