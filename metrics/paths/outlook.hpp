#pragma once

#include "spherebench/metrics/regime.hpp"

/// Estimates of the final state of a record that has not settled, despite its noise and ripple.
namespace spherebench::metrics {

/// The amplitude of a slow streamwise oscillation that a steady state may keep, as a fraction of the speed or
/// drag. A sphere that an inflow nearly holds crosses cells slowly, and a lattice Boltzmann code has sound
/// waves.
inline constexpr double slow_swing_of_speed = 0.006, slow_swing_of_drag = 0.015;

/// From the record's second half. Nothing if its speed drifts without slowing, or breaks away at the end.
std::optional<Outlook> find_outlook(const History& history, double slow_swing);

/// For a record whose end looks steady, the reason why it is not: it oscillates too widely, or drifts too
/// slowly for its end to show the remaining change. Nothing if it is steady.
std::optional<Assessment> find_unrest(const History& history, double settled);

/// The same for a periodic record, whose speed must not swing widely beside its cycle.
std::optional<Assessment> find_surge(const History& history, double frequency);

/// The regime of one record, with the outlook of a transient. Whether it is long enough for chaos is left
/// open.
Assessment assess_record(const History& history, double settled, double slow_swing);

}  // namespace spherebench::metrics
