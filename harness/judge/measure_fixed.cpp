#include "spherebench/harness/judge/measure_fixed.hpp"

#include <algorithm>

#include "spherebench/harness/judge/measure_fields.hpp"
#include "spherebench/metrics/force.hpp"

namespace spherebench::harness {
namespace {

using metrics::History;
using metrics::Vec3;

/// A flow in axes that are turned about the vertical, so that x lies along `ahead`.
class TurnedFlow : public metrics::Flow {
public:
    TurnedFlow(std::unique_ptr<Flow> flow, Vec3 ahead) : flow_(std::move(flow)), ahead_(ahead) {
        time = flow_->time;
        ambient_velocity = turned(flow_->ambient_velocity);
        particle_velocity = turned(flow_->particle_velocity);
        // Round-off must not choose the planes.
        if (horizontal(particle_velocity - ambient_velocity) < 1e-3)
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

}  // namespace

std::vector<metrics::Assessment> assess_fixed(const std::vector<History>& histories, double settled) {
    std::vector<metrics::Assessment> assessments;
    assessments.reserve(histories.size());
    for (const History& history : histories) assessments.push_back(assess_force(history, settled));
    return assessments;
}

void measure_fixed(const Evidence& evidence, double /*reynolds*/, Measurement& measurement) {
    for (std::size_t i = 0; i < evidence.histories.size(); ++i)
        measurement.each.push_back({measure_force(evidence.histories[i], measurement.assessments[i])});
    measurement.average_realizations();

    // Each realization has a plane of its own, so only the last one's fields are measured.
    const Vec3 lift = direction_of_lift(evidence.histories.back(), measurement.assessments.back().window);
    Evidence in_plane = evidence;
    std::erase_if(in_plane.fields, [&](const FieldSource& field) {
        return field.realization != evidence.fields.back().realization;
    });
    for (FieldSource& field : in_plane.fields)
        field.open = [open = field.open, lift] { return std::make_unique<TurnedFlow>(open(), lift); };
    measure_fields(in_plane, measurement);
}

void calm_impulsive_start(Evidence& evidence) {
    constexpr double most = 50;
    for (History& history : evidence.histories) {
        const double start_up = std::min(5.0, history.span().length() / 10);
        for (std::size_t row = 0; row < history.size() && history.time[row] <= history.time[0] + start_up;
             ++row) {
            Vec3& force = history.velocity[row];
            if (norm(force) > most) force = most / norm(force) * force;
        }
    }
}

}  // namespace spherebench::harness
