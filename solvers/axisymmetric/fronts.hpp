#pragma once

#include <vector>

#include "spherebench/axisymmetric/equations.hpp"

namespace spherebench::axisymmetric {

/// The factors of the Jacobian, by nested dissection (George 1973). Each element condenses the unknowns that
/// only it has. Then patches are joined in pairs, and condense the unknowns between them, until none is left.
/// All the work is on dense matrices, the fronts.
class Fronts {
public:
    explicit Fronts(const Equations& equations);

    void factor(const Problem& problem, const Vector& x);
    /// The solution for a right-hand side. A fixed sphere's velocity gets 0.
    Vector solve(Vector right) const;

private:
    struct Front {
        /// Those that are condensed here, and those that pass on to the parent.
        std::vector<int> inner;
        std::vector<int> outer;
        /// The two fronts that are joined; none for an element.
        std::vector<int> children;
        /// Where each of `outer` is in the parent's front.
        std::vector<int> in_parent;
        /// For the front [A B; C D], these are A^-1, A^-1 B and C. They are computed in double precision but
        /// stored in single, because reading them limits the speed of a solve, and Newton's method needs only
        /// an approximate one.
        Eigen::MatrixXf inverse;
        Eigen::MatrixXf upper;
        Eigen::MatrixXf lower;
        /// D - C A^-1 B, until the parent takes it.
        Matrix remainder;
    };

    int dissect(std::vector<int> patch, const std::vector<int>& uses);
    static void condense(Front& front, const Matrix& matrix);

    const Equations& equations_;
    /// Children come before their parent.
    std::vector<Front> fronts_;
    /// For each element: its front, and where each of its unknowns is in that.
    std::vector<int> front_of_;
    std::vector<std::vector<int>> in_front_;
};

}  // namespace spherebench::axisymmetric
