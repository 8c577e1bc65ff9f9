#pragma once

#include "spherebench/results/study.hpp"

namespace spherebench::reports {

inline constexpr const char* json_report_name = "report.json";
inline constexpr std::array source_names{"paper", "stored", "run"};

Json to_json(const Report& report);
Json to_json(const metrics::Quantities& values);

}  // namespace spherebench::reports
