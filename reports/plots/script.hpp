#pragma once

#include "spherebench/reports/plots/figure.hpp"

namespace spherebench::reports {

/// The files NAME.gp and NAME.dat. The first draws NAME.svg and NAME.pdf from the second, or only those that
/// gnuplot's variable `formats` names.
struct Script {
    std::string commands;
    std::string data;
};

/// Both are empty if the figure has nothing finite to show.
Script script_for(const Figure& figure, const std::string& name);

}  // namespace spherebench::reports
