#pragma once

#include <array>

#include "spherebench/metrics/definition.hpp"

/// The quantities that the kinds of case share, in the order of the reports. A kind defines any others
/// itself. docs/checks.md gives the reason for each limit.
///
/// The limits on chaos leave room around these ranges, which scripts/false_alarms.py found in right records
/// of 500 time units: mean_drift 0.07 to 0.86, mean_spin 0.06 to 0.42, isotropy 0.62 to 0.96, swing_frequency
/// 0.111 to 0.161, broadness 0.23 to 0.70, spin_coupling -0.96 to -0.93, fall_coupling 0.60 to 0.79,
/// fall_lead -0.45 to -0.24, one_way 0.22 to 0.45, spin_tilt 0.88 to 0.90, spin_growth 1.03 to 1.08, and
/// spin_trend 0.39 to 1.04.
namespace spherebench::metrics::row {

using enum Regime;
using enum Group;
using enum Rule;

inline constexpr Regimes steady{steady_vertical, steady_oblique, helical};
inline constexpr Regimes periodic{oscillating_oblique, zigzag};
inline constexpr Regimes regular{steady_vertical, steady_oblique, oscillating_oblique, zigzag};
inline constexpr Regimes held{axisymmetric, steady_lift, shedding};
inline constexpr Regimes planar{steady_oblique, oscillating_oblique, steady_lift, shedding};
inline constexpr Regimes cyclic = periodic | Regimes{shedding};
inline constexpr Regimes irregular{chaotic, quasi_periodic};
inline constexpr Regimes unsteady{oscillating_oblique, zigzag, chaotic, quasi_periodic};
inline constexpr Regimes with_wake = steady | unsteady | held;
inline constexpr Regimes every = with_wake | Regimes{from_rest, confined};

constexpr Definition unjudged(std::string_view name, std::string_view meaning, Data needs, int decimals = 2) {
    return {.name = name, .meaning = meaning, .needs = needs, .decimals = decimals};
}

// clang-format off
inline constexpr const char* torque =
    "The torque is missing, or has the wrong sign or axis. Check that the spin is written in the same right-handed axes as the velocity.";
inline constexpr const char* lag = "The force or torque lags the motion, or the inertia is wrong. Try a smaller time step, and check that all columns of a row are from one time.";
inline constexpr const char* bias = "A sideways force or a torque acts that should not. Check that the sphere's surface, the grid and the inflow are symmetric.";
inline constexpr const char* gathers = "An error builds up in the spin with each time step. Check that its equation includes the viscous torque, which damps it.";
inline constexpr const char* drag = "The grid is too coarse, the domain is narrow, or the viscosity or the buoyancy is wrong. Give your domain with --domain, and try a finer grid.";
inline constexpr const char* lift = "The lift is wrong, because the grid is too coarse in the boundary layer or the effective G is wrong. Check the viscosity, and try a finer grid.";
inline constexpr const char* spin = "The torque is missing or wrongly scaled, or the grid is too coarse. Check the torque and the unit of the spin, and try a finer grid.";
inline constexpr const char* swing = "The scheme damps or amplifies the oscillation, or the effective G or the inertia is wrong. Try a finer grid and a smaller time step.";
inline constexpr const char* wake = "The grid is too coarse in the wake, the sphere's surface is smeared over several cells, or a boundary is too near. Try a finer grid.";
inline constexpr const char* wall = "The pressure is wrongly scaled or noisy, or the grid is too coarse at the sphere. Check the unit of the pressure, and try a finer grid.";
inline constexpr const char* zero = "the first zero of that component's autocorrelation";
inline constexpr const char* period = "the period of that component's autocorrelation";

inline constexpr std::array shared{
    Definition{"G", "the Galileo number, where it is known", every, Data::none, integrity, holds, 0.015,
     "The viscosity, gravity or diameter is not the case's. Check that G = sqrt(|density ratio - 1| g d^3) / nu.",
     "G", "", "G", "", 0, 2},
    Definition{"reynolds", "the Reynolds number of a fixed sphere, where it is known", held, Data::none, integrity, holds, 0.015,
     "The viscosity, the stream's speed or the diameter is not the case's. Check that Re = U d / nu, with the kinematic viscosity nu.",
     "reynolds", "", "Re", "", 0, 2},
    Definition{"history", "every row is finite and of a plausible size, and time goes on", every, Data::none, integrity, holds, 0,
     "The run diverged or stopped advancing, and the solver went on writing rows. Try a smaller time step."},
    Definition{"positions", "the positions follow the velocities, in some usual frame", every, Data::position, integrity, holds, 0,
     "Times, positions and velocities are in different units or frames, or their columns are mixed up. Check --columns and the units."},
    Definition{"stability", "the values do not blow up, oscillate too fast, or jump up and down from row to row", every, Data::none, integrity, holds, 0,
     "The scheme is unstable. Try a smaller time step, a finer grid, or an implicit coupling of sphere and fluid."},
    Definition{"continuity", "the motion or force does not jump, and large spikes do not recur", every, Data::none, integrity, holds, 0,
     "A restart loses a part of the state, or the sphere is handled wrongly where it passes from one process or block to the next. Compare with a run on one process without restarts."},
    Definition{"realizations", "no part of a chaotic record repeats another", irregular, Data::none, integrity, holds, 0,
     "The solver ignores the seed, or a record was copied or restarted from an earlier state. Give each realization its own perturbation."},
    Definition{"field", "the field is finite, and its sphere moves as the history's does", with_wake, Data::field, integrity, holds, 0,
     "The field has diverged, is only partly written, or belongs to another run, time or frame. Check that it is the right file."},
    Definition{"divergence", "the rms of the velocity's divergence, divided by that of its three terms", with_wake, Data::field, integrity, at_most, 0.35,
     "The velocity's components are mixed up or scaled differently, or the field was written before the projection step. Check how it is written.",
     "", "", "", "", 0, 3},
    law("regime", "the kind of path, or of a fixed sphere's wake", with_wake, Data::sideways, holds, 0,
        "A coarse grid, a dissipative scheme, a wrong viscosity or a narrow domain can change the regime. Check that the run has a perturbation that breaks the symmetry, and try a finer grid."),
    law("plane", "the drift or the lift keeps the plane that it has found", planar, Data::sideways, holds, 0,
        "A restart or a boundary turns or mirrors the flow, or a sideways force acts that should not. Look at what your code does at that time."),
    law("vertical_spin", "the rms of the spin about the vertical, which is zero in a flow with a mirror plane", regular, Data::spin, at_most, 0.003,
        "The torque's components are mixed up, or the sphere's surface or the grid is not symmetric. Check the order of the components first.", 5),
    law("horizontal_spin", "the mean spin on a vertical path", {steady_vertical}, Data::spin, at_most, 0.007, bias, 5),
    law("spin_angle", "the angle from the drift to the mean spin, in degrees about the vertical", {steady_oblique, oscillating_oblique},
        Data::spin, within_degrees, 25, torque, 1, 1800),
    law("out_of_plane", "the oscillation out of the mirror plane, divided by that in the plane", cyclic, Data::sideways,
        at_most, 0.25, "The two horizontal directions are not treated alike, or one lags the other. Compare your code for x with that for y."),
    law("fall_phase", "the phase by which u_pV leads u_pH, in degrees", {oscillating_oblique}, Data::sideways, within_degrees, 35,
        lag, 1, 1800),
    law("spin_phase", "the phase by which the spin across the plane leads u_pH, in degrees", {oscillating_oblique}, Data::spin,
        within_degrees, 35, lag, 1, 1800),
    law("stray_motion", "in a straight fall, the largest sideways speed of the centre or the spinning surface, divided by the greatest speed", {from_rest, confined},
        Data::sideways, at_most, 0.02, bias, 5),
    law("mean_drift", "the mean horizontal velocity, divided by its rms fluctuation", {chaotic}, Data::sideways, at_most, 2.5, bias),
    law("mean_spin", "the mean horizontal or vertical spin, divided by its rms fluctuation", {chaotic}, Data::spin, at_most, 1.5, bias),
    law("isotropy", "the rms of the horizontal swing or spin in its weakest direction, divided by that in its strongest", {chaotic}, Data::sideways,
        at_least, 0.3, "A symmetry is imposed or was never broken, or one direction is damped or lacks its torque. Perturb the sphere in both horizontal directions."),
    law("swing_frequency", "the median frequency of the horizontal acceleration", {chaotic}, Data::sideways, within_factor, 1.5,
        "The unit of time or the inertia is wrong. Check the time column and the sphere's mass."),
    law("broadness", "the median of the horizontal acceleration's spectrum, divided by its mean", {chaotic}, Data::sideways, at_least, 0.02,
        "The motion has only a few frequencies, so it is not chaotic. Look for a periodic forcing, and try a finer grid or a less dissipative scheme."),
    law("spin_coupling", "the correlation of the swings of spin and drift", {chaotic}, Data::spin, within, 0.4, torque, 3, 200),
    law("fall_coupling", "the correlation of u_pV with u_pH", {chaotic}, Data::sideways, within, 0.5, lag),
    law("fall_lead", "the correlation of u_pV with the rate of change of u_pH", {chaotic}, Data::sideways, within, 0.4,
        "The rows are in reverse order, or the columns were written at different times. Check how the history is written."),
    law("one_way", "how much the drift keeps one direction: the length of its mean unit vector, weighted by the record's length", {chaotic}, Data::sideways, at_most, 0.9, bias),
    law("spin_tilt", "the correlation of the vertical spin with the swing across the drift", {chaotic}, Data::spin, within, 0.5,
        "The vertical torque is noise, is missing or has the wrong sign. Check it, and that the right column is read as omega_z."),
    law("spin_growth", "the factor by which the ratio of spin to swing changes from the record's first third to its last",
        {chaotic}, Data::spin, at_most, 1.3, gathers),
    law("spin_trend", "the change of the mean spin from the record's first third to its last, divided by the rms of its swing", {chaotic}, Data::spin,
        at_most, 2, gathers),
    law("stagnation", "the rise of pressure ahead of the sphere, divided by the rise that Bernoulli's equation gives", with_wake, Data::pressure, within, 0.1,
        "The pressure has another unit, factor or sign. Write the whole pressure without its hydrostatic part, and not only its last correction.", 3, 5),
    value("u_pV", "the vertical velocity; after a start from rest, at t = 19", steady | Regimes{from_rest}, Data::none, error, drag,
        "u_{pV}", "u_pV_mean"),
    value("u_pH", "the horizontal speed", steady, Data::sideways, error, lift, "u_{pH}", "u_pH_mean"),
    value("omega_pH", "the horizontal spin", steady, Data::spin, error, spin, R"(\omega_{pH})", "omega_pH_mean"),
    value("L_r", "the recirculation length", steady | Regimes{axisymmetric, steady_lift}, Data::field, error, wake, "L_{r}", "L_r_mean", "L_r"),
    value("u_pV_mean", "the mean of u_pV", unsteady, Data::none, error, drag, R"(\overline{u}_{pV})", "u_pV"),
    value("u_pH_mean", "the mean of u_pH", periodic, Data::sideways, error, lift, R"(\overline{u}_{pH})", "u_pH"),
    value("omega_pH_mean", "the mean of omega_pH", periodic, Data::spin, error, spin, R"(\overline{\omega}_{pH})", "omega_pH"),
    value("u_pV_amplitude", "the amplitude of u_pV", periodic, Data::none, size, swing, "u'_{pV}"),
    value("u_pH_amplitude", "the amplitude of u_pH", periodic, Data::sideways, size, swing, "u'_{pH}"),
    value("omega_pH_amplitude", "the amplitude of omega_pH", periodic, Data::spin, size, spin, R"(\omega'_{pH})"),
    value("f", "the frequency", periodic, Data::sideways, error, "The inertia or the unit of time is wrong, or the grid in the wake is too coarse. Check the first two, and then try a finer grid.",
        "f", "", "f"),
    value("L_r_mean", "the mean of L_r", cyclic, Data::field, error, wake, R"(\overline{L}_{r})", "L_r", "L_r"),
    value("L_r_amplitude", "the amplitude of L_r", cyclic, Data::field, error,
        "The snapshots are all of one instant, or the scheme damps or amplifies the oscillation. Check their times, and try a finer grid.", "L'_{r}", "", "L_r"),
    value("u_pV_rms", "the rms fluctuation of u_pV", irregular, Data::none, size, swing, R"(\langle u''^2_{pV}\rangle^{1/2})"),
    value("u_pr_rms", "the rms fluctuation of one horizontal component of the velocity", irregular, Data::sideways, size, swing, R"(\langle u''^2_{pr}\rangle^{1/2})"),
    value("omega_pV_rms", "the rms fluctuation of the vertical spin", irregular, Data::spin, size, spin, R"(\langle \omega''^2_{pV}\rangle^{1/2})"),
    value("omega_px_rms", "the rms fluctuation of one horizontal component of the spin", irregular, Data::spin, size, spin, R"(\langle \omega''^2_{px}\rangle^{1/2})"),
    profile("curve:cycle", "the motion over a period", periodic, Data::sideways, swing),
    profile("curve:axis", "the velocity along the wake's axis", regular | held, Data::field, wake),
    profile("curve:cross_perp", "the wake's velocity profiles in the plane of motion", regular | held, Data::field, wake),
    profile("curve:cross_Hz_perp", "the wake's velocity profiles across the plane of motion", regular | held, Data::field, wake),
    profile("curve:cp", "the pressure coefficient on the wall", regular | held, Data::pressure, wall),
    profile("curve:cp_amplitude", "the amplitude of the pressure coefficient on the wall", cyclic, Data::pressure, wall),
    profile("curve:pdf", "the probability densities of the fluctuations", irregular, Data::sideways, swing),
    profile("curve:autocorrelation", "the autocorrelations of the fluctuations", irregular, Data::sideways, swing),
    unjudged("Re", "the Reynolds number of the path", Data::sideways),
    unjudged("alpha", "the path's angle from the vertical, in degrees", Data::sideways, 3),
    unjudged("u_pV_first_zero", zero, Data::none), unjudged("u_pV_period", period, Data::none),
    unjudged("u_pr_first_zero", zero, Data::sideways), unjudged("u_pr_period", period, Data::sideways),
    unjudged("omega_pV_first_zero", zero, Data::spin), unjudged("omega_pV_period", period, Data::spin),
    unjudged("omega_px_first_zero", zero, Data::spin), unjudged("omega_px_period", period, Data::spin),
    unjudged("L_r_at_x_pH", "where L_r is reached", Data::field, 0), unjudged("L_r_at_z", "where L_r is reached", Data::field, 0),
};
// clang-format on

}  // namespace spherebench::metrics::row
