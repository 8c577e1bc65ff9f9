#pragma once

#include "spherebench/reports/plots/gallery.hpp"

namespace spherebench::reports {

/// Drawn figures with their captions, and links to their files in plots/. The page's style is html_style.
std::string figures_html(const std::vector<Figure>& figures);

/// One page that loads nothing from outside: the verdict, what failed and its figures, the other checks and
/// figures, and how it was made.
std::string html_report(const Report& report, const Gallery& gallery);
/// Such a page with the tables and figures of each run that the versions share.
std::string html_report(const Comparison& comparison, const Gallery& gallery);

}  // namespace spherebench::reports
