#pragma once

#include <fmt/core.h>

#include "helpers/catch.hpp"
#include "helpers/program.hpp"

namespace spherebench::testing {

/// A name that would be markup, a formula or a command in each language that we write.
inline const std::string awkward_name = "=a<b id=\"x\">&'`date`$x_%#{|},\\é ρ";

/// Runs Python in the folder, and returns what it printed.
inline std::string python(const Scratch& scratch, const std::string& script) {
    const Outcome outcome =
        execute(scratch.path(), {SPHEREBENCH_SOURCE_DIR "/tests/tools/python", "-c", script});
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
    return outcome.out;
}

/// A manifest whose solver is a line of shell.
inline std::string script_solver(const Scratch& scratch, const std::string& script,
                                 const std::string& name = "stub") {
    Json::object({{"name", name},
                  {"command", Json::array(std::vector<std::string>{"sh", "-c", script})},
                  {"provides", Json::array(std::vector{"history"})}})
        .write(scratch / "stub.json");
    return "stub.json";
}

/// A steady fall of 80 time units.
inline std::string steady_history(double u_pV, double u_pH = 0, double omega = 0) {
    std::string text = "t,u,v,w,omega_x,omega_y,omega_z\n";
    for (int t = 0; t <= 80; ++t) text += fmt::format("{},{},0,{},0,{},0\n", t, u_pH, u_pV, -omega);
    return text;
}

}  // namespace spherebench::testing
