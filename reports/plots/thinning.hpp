#pragma once

#include "spherebench/reports/plots/panel.hpp"

namespace spherebench::reports {

/// Without the points that move the drawn line by less than a printer shows, since gnuplot's time goes with
/// their number. A short line keeps them all.
Line thinned(const Line& line, const Panel& panel);

}  // namespace spherebench::reports
