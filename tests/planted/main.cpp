#include <fmt/format.h>

#include "faulty_wall.hpp"
#include "spherebench/ibm/simulation.hpp"

namespace spherebench::planted {
namespace {

ibm::Settings falsified(const Bug& bug, const ibm::Settings& right) {
    ibm::Settings settings = right;
    settings.galileo /= bug.viscosity;
    settings.density_ratio += bug.extra_density;
    settings.torque = ibm::scaled(right.torque, 1 / bug.moment);
    Bug felt = bug;
    // No weight acts on a fixed sphere.
    if (right.fixed) felt.weight = 1;
    settings.scheme.makers.first = [=](const Sphere& sphere) {
        return std::make_unique<FaultyWall>(felt, right, sphere);
    };
    return settings;
}

/// Stands between the simulation and its files.
class FaultySolver final : public protocol::Solver {
public:
    FaultySolver(const Bug& bug, const protocol::Request& request)
        : bug_(bug),
          gravity_(request.is_fixed() ? 0 : 1 / std::abs(request.density_ratio - 1)),
          simulation_(falsified(bug, ibm::read_settings(request)), protocol::Kick(request)) {}

    void step() override { simulation_.step(); }
    double time() const override { return simulation_.time(); }
    std::size_t cells() const override { return simulation_.cells(); }
    void save(Hdf5Writer& checkpoint) const override { simulation_.save(checkpoint); }
    void load(const Hdf5Reader& checkpoint) override { simulation_.load(checkpoint); }

    protocol::SphereState sphere() const override {
        protocol::SphereState state = simulation_.sphere();
        state.position = ibm::scaled(state.position, bug_.position);
        for (const int c : {0, 1, 2}) state.spin[c] *= bug_.spin[c];
        return state;
    }

    /// A file that is being written cannot be read, so the values to falsify come from a second copy.
    void write_snapshot(Hdf5Writer& file) const override {
        const TemporaryFolder folder;
        Hdf5Writer copy(folder.path() / "right.h5");
        simulation_.write_snapshot(copy);
        copy.commit();
        const Hdf5Reader right(folder.path() / "right.h5");
        const auto replace = [&](const std::string& name, const std::vector<double>& values) {
            const Shape shape = right.shape(name);
            file.write_slab(name, {Shape(shape.size()), shape}, values.data());
        };

        simulation_.write_snapshot(file);
        const std::vector<double> heights = right.read("p/z");
        std::vector<double> pressure = right.read("p/values");
        for (std::size_t i = 0; i < pressure.size(); ++i) {
            pressure[i] *= bug_.pressure;
            if (bug_.hydrostatic) pressure[i] -= gravity_ * heights[i * heights.size() / pressure.size()];
        }
        replace("p/values", pressure);
        if (!bug_.collocated) return;
        replace("u/x", right.read("p/x"));
        replace("v/y", right.read("p/y"));
        replace("w/z", heights);
    }

private:
    Bug bug_;
    double gravity_;
    ibm::Simulation<float> simulation_;
};

}  // namespace
}  // namespace spherebench::planted

/// `planted-solver BUG [CHECKPOINT] request.json` runs from rest, or from another run's checkpoint.
/// `planted-solver --list` prints each bug's name, whether its steady flow is the same, and its description.
int main(int argc, char** argv) try {
    using namespace spherebench;
    const std::string name = argc > 1 ? argv[1] : "";
    for (const planted::Bug& bug : planted::bugs) {
        if (name == "--list")
            fmt::print("{}\t{}\t{}\n", bug.name, bug.keeps_steady_flow() ? "same" : "other", bug.description);
        if (name != bug.name) continue;
        const auto create = [&](const protocol::Request& request, const Path&) {
            auto solver = std::make_unique<planted::FaultySolver>(bug, request);
            if (argc == 4) solver->load(Hdf5Reader(argv[2]));
            return solver;
        };
        return protocol::solver_main(2, argv + argc - 2, {.create = create});
    }
    if (name == "--list") return 0;
    fmt::print(stderr, "no bug is named \"{}\". See planted-solver --list\n", name);
    return 2;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 3;
}
