#include "spherebench/harness/judge/measurement.hpp"

#include "spherebench/metrics/signal.hpp"

namespace spherebench::harness {

void Measurement::average_realizations() {
    std::map<std::string, std::vector<double>> all;
    for (const RealizationValues& one : each) {
        for (const auto& [name, value] : one.values) all[name].push_back(value);
    }
    for (const auto& [name, found] : all) {
        // Angles do not average across their seam.
        const bool angle = metrics::quantity_named(name).rule == metrics::Rule::within_degrees;
        values[name] = angle ? metrics::median(found) : metrics::mean(found);
    }
}

}  // namespace spherebench::harness
