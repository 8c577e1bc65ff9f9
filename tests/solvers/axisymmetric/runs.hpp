#pragma once

#include <algorithm>
#include <memory>
#include <numbers>
#include <sstream>

#include "helpers/catch.hpp"
#include "helpers/scratch.hpp"
#include "spherebench/axisymmetric/program.hpp"
#include "spherebench/metrics/flows/spectral_flow.hpp"
#include "spherebench/metrics/recirculation.hpp"
#include "spherebench/protocol/snapshot.hpp"

namespace spherebench::testing {

inline constexpr protocol::Domain no_bounds{.unbounded = true};

inline protocol::Domain jar(double diameter, double below, double above) {
    return {.diameter = diameter, .upstream = below, .downstream = above, .closed = true};
}

inline protocol::Request fall(double galileo, double ratio, protocol::Domain domain, double duration) {
    return {.galileo = galileo,
            .density_ratio = ratio,
            .resolution = 6,
            .duration = duration,
            .snapshot_times = {duration},
            .domain = domain};
}

inline protocol::Request steady_fall(double galileo, double ratio, protocol::Domain domain) {
    protocol::Request request = fall(galileo, ratio, domain, 2);
    request.transient = 1;
    return request;
}

inline protocol::Request held(double reynolds, protocol::Domain domain) {
    protocol::Request request = steady_fall(reynolds, 0, domain);
    request.reynolds = reynolds;
    return request;
}

/// The rows of numbers in a CSV file.
struct Rows : std::vector<std::vector<double>> {
    explicit Rows(const Path& file) {
        std::istringstream text(contents(file));
        for (std::string line; std::getline(text, line);) {
            std::replace(line.begin(), line.end(), ',', ' ');
            std::istringstream words(line);
            std::vector<double> row;
            for (double value = 0; words >> value;) row.push_back(value);
            if (!row.empty()) push_back(row);
        }
    }

    /// A column at a time, along straight lines between the rows.
    double at_time(double time, int column) const {
        const auto after =
            std::partition_point(begin() + 1, end() - 1, [&](const auto& row) { return row[0] < time; });
        const auto& before = after[-1];
        return std::lerp(before[column], (*after)[column], (time - before[0]) / ((*after)[0] - before[0]));
    }
};

/// What the program writes for a request.
struct Solved {
    explicit Solved(const protocol::Request& request) : history(run(request, folder)) {}

    double w(double time) const { return history.at_time(time, 6); }
    double z(double time) const { return history.at_time(time, 3); }
    double end() const { return history.back()[0]; }
    double drag_coefficient() const { return history.back()[3] * 8 / std::numbers::pi; }
    double bubble() const { return metrics::measure_recirculation(*flow()).length; }

    std::unique_ptr<metrics::Flow> flow() const {
        const Hdf5Reader file(folder / protocol::snapshot_name(0));
        auto flow = std::make_unique<metrics::SpectralFlow>(
            metrics::SpectralData{file.read("nodes"),
                                  file.read("z"),
                                  file.read("r"),
                                  static_cast<int>(file.shape("u")[3]),
                                  {file.read("u"), file.read("v"), file.read("w"), file.read("p")}});
        const protocol::SnapshotHeader header = protocol::read_header(file);
        flow->particle_velocity = {0, 0, header.particle_velocity[2]};
        flow->time = header.time;
        return flow;
    }

    Scratch folder;
    Rows history;

private:
    static Path run(const protocol::Request& request, const Scratch& folder) {
        axisymmetric::program().run(request, folder.path());
        return folder / protocol::history_name;
    }
};

}  // namespace spherebench::testing
