// A sphere that is held in a stream, and judged by the force on it and by its wake.
#include <algorithm>

#include "spherebench/harness/judge/measure_fields.hpp"
#include "spherebench/harness/kinds/drag_diagnosis.hpp"
#include "spherebench/harness/kinds/kinds.hpp"
#include "spherebench/metrics/force.hpp"
#include "spherebench/metrics/oscillation.hpp"
#include "spherebench/metrics/paths/character.hpp"
#include "spherebench/metrics/paths/rows.hpp"
#include "spherebench/metrics/paths/steady.hpp"

namespace spherebench::harness {
namespace {

using metrics::Data;
using metrics::History;
using metrics::Vec3;

// clang-format off
namespace wake {
using namespace metrics::row;
constexpr const char* shed = "The grid is too coarse in the boundary layer or the wake, or the scheme is dissipative, which lowers the effective Re. Try a finer grid.";
constexpr auto drag_phase = law("drag_phase", "the phase by which the drag leads the lift, in degrees", {shedding}, Data::sideways, within_degrees, 35,
    "The force's components are mixed up or are from different times. Check that, and that the force has both its viscous and its pressure part.", 1, 1800);
constexpr auto C_D = value("C_D", "the mean drag coefficient of a fixed sphere", held, Data::none, error,
    "The grid is too coarse, the domain is narrow, or the viscosity is wrong. Check the force's unit and that it has its viscous and its "
    "pressure part. Then give your domain with --domain, and try a finer grid.", "C_{D}", "", "C_D");
constexpr auto C_L = value("C_L", "the mean lift coefficient of a fixed sphere", held, Data::sideways, error, shed, "C_{L}", "", "C_D");
constexpr auto C_D_amplitude = value("C_D_amplitude", "the amplitude of C_D", {shedding}, Data::none, size, shed, "C'_{D}", "", "C_D");
constexpr auto C_L_amplitude = value("C_L_amplitude", "the amplitude of C_L", {shedding}, Data::sideways, size, shed, "C'_{L}", "", "C_D");
constexpr auto St = value("St", "the Strouhal number", {shedding}, Data::sideways, error,
    "The unit of time is wrong, the grid in the wake is too coarse, or the domain is narrow. Check the unit first.", "St", "", "St");
}  // namespace wake
// clang-format on

/// A flow in axes that are turned about the vertical, so that x lies along `ahead`.
class TurnedFlow : public metrics::Flow {
public:
    TurnedFlow(std::unique_ptr<Flow> flow, Vec3 ahead) : flow_(std::move(flow)), ahead_(ahead) {
        time = flow_->time;
        ambient_velocity = turned(flow_->ambient_velocity);
        particle_velocity = turned(flow_->particle_velocity);
        // Round-off must not choose the planes.
        constexpr double round_off = 1e-3;
        if (horizontal(particle_velocity - ambient_velocity) < round_off)
            particle_velocity = {ambient_velocity.x, ambient_velocity.y, particle_velocity.z};
    }

    std::optional<Vec3> velocity(Vec3 offset) const override {
        return turned(flow_->velocity(stored(offset)));
    }
    std::optional<double> pressure(Vec3 offset) const override { return flow_->pressure(stored(offset)); }
    std::optional<double> wall_pressure(Vec3 direction) const override {
        return flow_->wall_pressure(stored(direction));
    }
    std::optional<double> far_pressure(Vec3 offset) const override {
        return flow_->far_pressure(stored(offset));
    }
    bool belongs_to_image(Vec3 offset) const override { return flow_->belongs_to_image(stored(offset)); }
    std::optional<Vec3> stored_not_finite() const override { return flow_->stored_not_finite(); }
    metrics::Provenance provenance() const override { return flow_->provenance(); }

private:
    Vec3 stored(Vec3 v) const {
        return {ahead_.x * v.x - ahead_.y * v.y, ahead_.y * v.x + ahead_.x * v.y, v.z};
    }
    Vec3 turned(Vec3 v) const {
        return {ahead_.x * v.x + ahead_.y * v.y, ahead_.x * v.y - ahead_.y * v.x, v.z};
    }
    std::optional<Vec3> turned(std::optional<Vec3> v) const {
        return v ? std::optional(turned(*v)) : std::nullopt;
    }

    std::unique_ptr<Flow> flow_;
    Vec3 ahead_;
};

/// From the values of the force as a path.
metrics::Quantities coefficients(const metrics::SteadyValues& values) {
    return {{wake::C_D, -values.u_pV}, {wake::C_L, values.u_pH}};
}

/// In a transient the values are those of the last stretch.
metrics::Quantities measure_force(const History& path, const metrics::Assessment& assessment) {
    const double length = assessment.window.length();
    if (!(length > 0)) return {};
    const bool settled = assessment.regime != metrics::Regime::transient;
    const metrics::Window window =
        settled ? assessment.window : path.tail(std::min(length / 4, metrics::longest_mean));
    metrics::Quantities values =
        coefficients(settled && assessment.outlook ? assessment.outlook->end : measure_steady(path, window));
    if (!is_periodic(assessment.regime)) return values;
    const metrics::Cycle cycle = measure_cycle(path, assessment.window, assessment.frequency);
    values[wake::St] = assessment.frequency;
    values[wake::C_D_amplitude] = cycle.u_pV.amplitude;
    values[wake::C_L_amplitude] = cycle.u_pH.amplitude;
    if (assessment.regime != metrics::Regime::shedding) return values;
    const metrics::Quantities laws = regular_character(path, assessment);
    values["out_of_plane"] = laws.at("out_of_plane");
    values[wake::drag_phase] = std::remainder(laws.at("fall_phase") + 180, 360);
    return values;
}

class Fixed : public Kind {
public:
    Fixed() {
        name = "fixed";
        quantities = {wake::drag_phase,    wake::C_D,           wake::C_L,
                      wake::C_D_amplitude, wake::C_L_amplitude, wake::St};
        takes = {Data::sideways, Data::field, Data::pressure};
        speed = wake::C_D, frequency = wake::St;
        traces = {{"C_x", &History::force, 0}, {"C_y", &History::force, 1}, {"C_D", &History::force, 2}};
        plots = {{Plot::Type::history, wake::C_D, "drag coefficient", "C_D", &History::force, true},
                 {Plot::Type::history, wake::C_L, "lift coefficient", "C_L", &History::force}};
        subject = "force's coefficient", main_part = "drag", other_parts = "the other components";
        sideways = "lift", ringing = "an inflow that is not steady";
        causes = {{metrics::Quantity("stability"),
                   "The scheme is unstable: the time step is too long, or the grid is too coarse."}};
    }

    /// A stream that starts at once gives a first force of any size, which is no fault.
    void prepare(History& history, const std::string& /*label*/, Evidence& /*evidence*/) const override {
        // During the start, the force is capped at this multiple of the usual drag, so that it is not taken
        // for a divergence. The start lasts this long at most.
        constexpr double largest = 50, longest_start = 5;
        const double most = largest * std::max(1.0, usual_size(history));
        const double start_up = std::min(longest_start, history.span().length() / 10);
        for (std::size_t row = 0; row < history.size() && history.time[row] <= history.time[0] + start_up;
             ++row) {
            Vec3& force = history.force[row];
            if (norm(force) > most) force = most / norm(force) * force;
        }
    }

    std::vector<metrics::Assessment> assess(const std::vector<History>& histories,
                                            double settled) const override {
        std::vector<metrics::Assessment> assessments;
        assessments.reserve(histories.size());
        for (const History& history : histories) assessments.push_back(assess_force(history, settled));
        return assessments;
    }

    metrics::Quantities name_values(const metrics::SteadyValues& values) const override {
        return coefficients(values);
    }

    /// The wake is measured in the plane of the realization's own lift.
    void measure(const Evidence& evidence, std::size_t index, Measurement& all) const override {
        const History path = as_path(evidence.histories[index]);
        Measured& one = all.each[index];
        one.values = measure_force(path, one.assessment);
        const Vec3 lift = direction_of_lift(evidence.histories[index], one.assessment.window);
        std::vector<FieldSource> fields = evidence.fields_of(index);
        for (FieldSource& field : fields)
            field.open = [open = field.open, lift] { return std::make_unique<TurnedFlow>(open(), lift); };
        measure_fields(fields, path, Vec3{0, 0, -1}, one);
    }

    Diagnosis diagnose(const Criteria& criteria, const RunResult& run) const override {
        return diagnose_drag(wake::C_D, criteria, run);
    }

    /// The drag of a start is far above the usual one.
    double unit_of_drift(const std::vector<double>& drag) const override { return std::abs(drag.back()); }
};

}  // namespace

const Kind& fixed_kind() {
    static const Fixed kind;
    return kind;
}

}  // namespace spherebench::harness
