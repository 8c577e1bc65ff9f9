#pragma once

#include "spherebench/harness/kinds/fall.hpp"

/// A fall from rest under a constant torque. Its spin and its drift are judged, where a straight fall has
/// none.
namespace spherebench::harness {

// clang-format off
namespace turning {
using namespace metrics::row;
using metrics::Data;
inline constexpr const char* wrong_drift =
    "The Magnus force is wrong. Check that the velocity on the sphere's surface includes the spin, that the spin is right, "
    "and that x and y are the axes in which the torque is given.";
inline constexpr const char* wrong_spin =
    "This component of the spin is wrong. Check its sign and axis, the fluid's torque and the moment of inertia. Then try a finer grid.";
inline constexpr auto early = value("omega_early", "the size of the spin at t = 1, under a torque", {from_rest}, Data::spin, error,
    "The moment of inertia is wrong, or a diffuse wall turns too much fluid. If the final spin is wrong too, check the fluid's torque.",
    R"(|\omega_p|(1))", "", "omega_early");
inline constexpr std::array drifts{
    profile("curve:drift_x", "the velocity along x against time, under a torque", {from_rest}, Data::sideways, wrong_drift),
    profile("curve:drift_y", "the velocity along y against time, under a torque", {from_rest}, Data::sideways, wrong_drift)};
inline constexpr std::array spins{
    profile("curve:spin_x", "the spin about x against time, under a torque", {from_rest}, Data::spin, wrong_spin),
    profile("curve:spin_y", "the spin about y against time, under a torque", {from_rest}, Data::spin, wrong_spin),
    profile("curve:spin_z", "the spin about z against time, under a torque", {from_rest}, Data::spin, wrong_spin)};
// clang-format on

/// Codes differ harmlessly in their first steps, so the spin counts from this time.
inline constexpr double first_compared_time = 0.5;

void doubt_without_spin(const metrics::History& history, const std::string& label, Evidence& evidence);
/// Sets each curve's limit from the sizes that the reference has within the times of the records.
void fit_limits(const Evidence& evidence, Criteria& criteria);
void measure(const metrics::History& history, bool has_sideways, Measured& result);
/// By how much the Magnus force slows a record's fall at a time, over what it does in the right one. That is
/// 1 for straight falls.
double share_of_slowing(const std::vector<metrics::Curve>& record, const std::vector<metrics::Curve>& right,
                        double time);
/// Adds what the spin's curves tell to what was found from the fall's.
Diagnosis diagnose_spin(const RunResult& run, Diagnosis found);

}  // namespace turning

/// `Straight` is the kind that judges the same fall without a torque.
template <class Straight>
class UnderTorque final : public Straight {
public:
    explicit UnderTorque(const char* name) {
        this->name = name;
        this->quantities.emplace_back(turning::early);
        this->quantities.insert(this->quantities.end(), turning::drifts.begin(), turning::drifts.end());
        this->quantities.insert(this->quantities.end(), turning::spins.begin(), turning::spins.end());
        for (const metrics::Definition& one : turning::drifts)
            this->plots.push_back({Plot::Type::curves, one, "drift", "horizontal velocity"});
        for (const metrics::Definition& one : turning::spins)
            this->plots.push_back({Plot::Type::curves, one, "spin", "ω_p"});
    }

    void prepare(metrics::History& history, const std::string& label, Evidence& evidence) const override {
        Straight::prepare(history, label, evidence);
        turning::doubt_without_spin(history, label, evidence);
    }
    void fit_criteria(const Evidence& evidence, Criteria& criteria) const override {
        Straight::fit_criteria(evidence, criteria);
        turning::fit_limits(evidence, criteria);
    }
    void measure(const Evidence& evidence, std::size_t index, Measurement& all) const override {
        Straight::measure(evidence, index, all);
        turning::measure(evidence.histories[index], evidence.has_sideways, all.each[index]);
    }
    Diagnosis diagnose(const Criteria& criteria, const RunResult& run) const override {
        return turning::diagnose_spin(run, Straight::diagnose(criteria, run));
    }
};

}  // namespace spherebench::harness
