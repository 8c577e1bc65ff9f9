#pragma once

#include "spherebench/harness/judge/kind.hpp"

/// All that a run is judged by. The judge opens no file, so these come loaded.
namespace spherebench::harness {

/// A free-slip cylinder stands for a square box of at least this width, from which on the two were compared.
inline constexpr double narrowest_square = 3;

struct Case {
    /// As in cases.json; or "custom", "drop" or "fixed", at the user's own parameters.
    std::string name;
    const Kind* kind = nullptr;
    SetUp set_up;
    /// What a request suggests, to a solver of either shape.
    Domain cylinder, box;
    /// The usual duration of a run from rest, and the most to which one is extended.
    double duration = 0;
    double longest = 0;
    /// What the quantities of Group::physics are in a right solution, whatever the domain.
    metrics::Quantities physics;
    /// Cases that differ in their domain alone are a family, such as "A", and its first goes by that name
    /// too.
    std::string family;
    bool leads_family = false;
    /// The folder of reference/ that holds its values: "paper", "unbounded" or "tank"; empty if none does.
    std::string reference;
    protocol::Symmetry symmetry = protocol::Symmetry::none;
    /// For a steady case: the time until which a solver may take short cuts to the steady state, and the
    /// duration of a run that takes them. Zero for other cases.
    double transient = 0;
    double short_duration = 0;

    /// Its reference is computed, unless the user names another.
    bool is_computed = false;

    bool is_custom() const { return reference.empty(); }
    bool is_the_papers() const { return reference == "paper"; }
    std::string short_name() const { return leads_family ? family : name; }
};

/// Limits on the errors.
struct Tolerance {
    std::string name;
    std::string description;
    /// For every quantity without a limit of its own; never for a curve.
    double usual = 0;
    /// The factor within which each amplitude and rms of the motion must lie, and those of single quantities.
    double size_factor = 0;
    metrics::Quantities factors;
    metrics::Quantities quantities;
    /// By the case's full name.
    std::map<std::string, metrics::Quantities> cases;
    /// The limits that a user's file sets, by their case or by "" for all; and its factors.
    std::map<std::string, metrics::Quantities> named;
    metrics::Quantities named_factors;
    /// The user's file sets `size_factor`.
    bool names_size_factor = false;
    /// It was given for this command, and is not a solver's usual one.
    bool is_users = false;

    /// Whether the user's file sets a limit or a factor on the quantity, or on its counterpart.
    bool names(const std::string& case_name, metrics::Quantity quantity) const;
    /// The most specific limit; NaN for a curve that is not gated.
    double limit(const std::string& case_name, metrics::Quantity quantity) const;
};

/// The Galileo numbers at which the path turns oblique, and at which it begins to oscillate.
struct Onsets {
    /// The domain's name in a message.
    std::string domain;
    double oblique = 0;
    double oscillation = 0;
};

struct Criteria {
    Case benchmark;
    /// Nothing for a custom case that is only measured.
    std::optional<Reference> reference;
    Tolerance tolerance;
    /// The limit of --converge, if it was given.
    std::optional<double> converge;
    /// Without these a run is inconclusive.
    std::set<metrics::Data> required;
    /// The right values in the run's own domain, and the onsets there, where they are known.
    std::optional<Reference> own_domain;
    std::optional<Onsets> onsets;
    /// The run's domain, if the user stated it; and what has yet to be computed in it, once the set-up is
    /// known.
    std::optional<Domain> domain;
    enum class Pending { nothing, reference, own_domain } pending = Pending::nothing;
    /// For a diagnosis: the right solutions of other set-ups, up to a time. One that cannot be had is empty.
    std::function<std::vector<Reference>(const std::vector<SetUp>&, double)> solve;
    /// And the falls without bounds that are stored.
    std::function<std::vector<Reference>()> stored_falls;
};

}  // namespace spherebench::harness
