#pragma once

#include <cmath>
#include <optional>
#include <variant>

#include "spherebench/protocol/request.hpp"

namespace spherebench {

using protocol::Domain;

/// One of `box:W,UP,DOWN`; `cylinder:D,UP,DOWN`, whose side slips; `open:D,UP,DOWN`, the paper's cylinder
/// with a side free of stress; `tank:W,BELOW,ABOVE` and `jar:D,BELOW,ABOVE`. After "unbounded ", the sizes
/// only suggest where to cut the fluid off.
std::optional<Domain> parse_domain(std::string_view text);
std::string to_text(const Domain& domain);
/// Whether they have the same shape and sizes, as far as a grid rounds those.
bool has_same_extent(const Domain& a, const Domain& b);

/// As --torque takes it; "none" for zero.
std::string torque_text(const protocol::Vector& torque);
/// Whether they agree to the digits that a user types.
bool is_same_torque(const protocol::Vector& a, const protocol::Vector& b);

/// A sphere that falls or rises. The unit of speed is u_g.
struct Free {
    double galileo = NAN;
    double density_ratio = NAN;
    /// Constant, in units of rho_f u_g^2 d^3.
    protocol::Vector torque{};
};

/// A sphere that stands in a stream, whose speed is the unit.
struct Held {
    double reynolds = NAN;
};

/// What was simulated. A number that nothing states is NaN.
struct SetUp {
    /// A number under the names that a file, a check, a sentence and the command line give it.
    struct Parameter {
        const char *key, *check, *symbol, *flag;
        double value;
    };

    std::variant<Free, Held> sphere;
    std::optional<Domain> domain;

    static SetUp of(const protocol::Request& request);

    bool is_held() const { return std::holds_alternative<Held>(sphere); }
    /// G and the density ratio, or Re.
    std::vector<Parameter> parameters() const;
    /// G or Re: in the set-up's own units, the viscosity is its inverse.
    Parameter inertia() const { return parameters().front(); }
    double density_ratio() const { return is_held() ? NAN : std::get<Free>(sphere).density_ratio; }
    /// Zero for a held sphere.
    protocol::Vector torque() const { return is_held() ? protocol::Vector{} : std::get<Free>(sphere).torque; }
    bool has_torque() const { return torque() != protocol::Vector{}; }
    /// With those of the two numbers that are not NaN in place of its own.
    SetUp with(double inertia, double density_ratio) const;
};

}  // namespace spherebench
