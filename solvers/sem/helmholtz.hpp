#pragma once

#include <vector>

#include "spherebench/sem/discretization.hpp"

namespace spherebench::sem {

/// The operator `identity` - `diffusion` * Laplacian, with zero values on the `fixed` boundaries and zero
/// normal derivatives on the others.
struct HelmholtzProblem {
    double identity;
    double diffusion;
    unsigned fixed;
};

/// A direct solver for all modes at once: static condensation of the elements' interiors, continued up the
/// dissection's tree (a multifrontal method). Each lane holds the factors of one mode, so a solve is small
/// dense products that fill the vector registers and read the factors in order. `Value` is Wave or
/// VectorWave.
///
/// Reading the factors limits the speed, so they are rounded to single precision once computed. That moves a
/// solution by about 1e-7 of its size.
template <class Value>
class Helmholtz {
public:
    Helmholtz(const Discretization& grid, const Space& space, HelmholtzProblem problem);

    /// Replaces the weak right-hand side, which may still be spread over the parts' slots, by the solution.
    void solve(Field<Value>& field) const;

    /// The weak operator applied to a field, at the fixed nodes too. For set-up: it is slow.
    Field<Value> apply(const Field<Value>& field) const;

private:
    /// For a front whose own nodes' matrix is P, and Q their coupling to the rim: where P^-1 and -P^-1 Q are.
    struct Step {
        const Space::Front* front;
        std::size_t inverse;
        std::size_t coupling;
    };

    std::vector<PreciseLanes> assemble(int patch, int block,
                                       std::vector<std::vector<PreciseLanes>>& remainders) const;
    void factor(int block);
    void condense(int part, Field<Value>& field) const;
    void substitute(int part, Field<Value>& field) const;

    const Discretization& grid_;
    const Space& space_;
    HelmholtzProblem problem_;
    /// By part, and then those of the shared nodes.
    std::vector<std::vector<Step>> steps_;
    /// By block. Each matrix is stored column by column.
    std::vector<LargeArray<Lanes>> inverses_;
    std::vector<LargeArray<Lanes>> couplings_;
};

}  // namespace spherebench::sem
