#pragma once

#include "spherebench/metrics/regime.hpp"

/// What can be told of a record's end through its noise and ripple, before it has settled.
namespace spherebench::metrics {

/// The amplitude of a slow swing along the stream that may last in a steady state, over the speed or drag. A
/// sphere that an inflow nearly holds crosses the cells slowly; a lattice's box rings with sound.
inline constexpr double slow_swing_of_speed = 0.006, slow_swing_of_drag = 0.015;

/// From the record's second half. Nothing if its speed drifts without slowing, or breaks away at the end.
std::optional<Outlook> find_outlook(const History& history, double slow_swing);

/// Why a record whose last stretch looks steady is not: it swings too widely, or drifts too slowly for that
/// stretch to show how far it has to go. Nothing if it does neither.
std::optional<Assessment> find_unrest(const History& history, double settled);

/// The same for a periodic record, whose speed must not swing widely beside its cycle.
std::optional<Assessment> find_surge(const History& history, double frequency);

/// The regime of one record, with the outlook of a transient. Whether it is long enough for chaos is left
/// open.
Assessment assess_record(const History& history, double settled, double slow_swing);

}  // namespace spherebench::metrics
