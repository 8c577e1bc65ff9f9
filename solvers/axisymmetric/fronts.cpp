#include "spherebench/axisymmetric/fronts.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace spherebench::axisymmetric {
namespace {

/// Sorts a patch along z or r, and returns where to cut it: at few vertices, and into parts of like size.
std::ptrdiff_t best_cut(const Mesh& mesh, std::vector<int>& patch) {
    const auto size = static_cast<int>(patch.size());
    std::ptrdiff_t best = 0;
    double least = HUGE_VAL;
    std::vector<int> order = patch;
    std::vector<double> place(mesh.elements.size());
    for (const auto coordinate : {&Point::z, &Point::r}) {
        for (const int e : order) place[e] = mesh.elements[e].at(0, 0).*coordinate;
        std::sort(order.begin(), order.end(),
                  [&](int a, int b) { return std::pair(place[a], a) < std::pair(place[b], b); });
        std::map<int, std::pair<int, int>> spans;
        for (int i = 0; i < size; ++i) {
            for (const int vertex : mesh.elements[order[i]].vertices)
                spans.try_emplace(vertex, i, i).first->second.second = i;
        }
        for (int cut = 1; cut < size; ++cut) {
            const auto shared = std::count_if(spans.begin(), spans.end(), [&](const auto& entry) {
                return entry.second.first < cut && cut <= entry.second.second;
            });
            const double cost = std::abs(static_cast<double>(shared) - 0.9) / (cut * (size - cut));
            if (cost >= least) continue;
            least = cost;
            best = cut;
            patch = order;
        }
    }
    return best;
}

/// Adds the rows and columns of `part` to those of `whole` that `places` name.
void add_into(Matrix& whole, const Matrix& part, const std::vector<int>& places) {
    for (Eigen::Index j = 0; j < part.cols(); ++j) {
        if (places[j] == Unknowns::none) continue;
        for (Eigen::Index i = 0; i < part.rows(); ++i) {
            if (places[i] != Unknowns::none) whole(places[i], places[j]) += part(i, j);
        }
    }
}

}  // namespace

Fronts::Fronts(const Equations& equations)
    : equations_(equations), front_of_(equations.mesh.elements.size()), in_front_(front_of_.size()) {
    std::vector<int> uses(equations.unknowns.size);
    for (const std::vector<int>& list : equations.unknowns.of_element) {
        for (const int unknown : list) {
            if (unknown != Unknowns::none) ++uses[unknown];
        }
    }
    std::vector<int> all(front_of_.size());
    std::iota(all.begin(), all.end(), 0);
    dissect(all, uses);
}

/// Makes the fronts of a patch of elements, and returns the last. `uses` counts each unknown in the whole
/// mesh.
int Fronts::dissect(std::vector<int> patch, const std::vector<int>& uses) {
    const std::vector<std::vector<int>>& of_element = equations_.unknowns.of_element;
    const auto is_free = [&](int unknown) {
        return unknown != Unknowns::none && (unknown != Unknowns::sphere || !equations_.fixed);
    };
    Front front;
    std::vector<int> members;
    if (patch.size() == 1) {
        std::copy_if(of_element[patch[0]].begin(), of_element[patch[0]].end(), std::back_inserter(members),
                     is_free);
    } else {
        const std::ptrdiff_t cut = best_cut(equations_.mesh, patch);
        front.children = {dissect({patch.begin(), patch.begin() + cut}, uses),
                          dissect({patch.begin() + cut, patch.end()}, uses)};
        for (const int child : front.children)
            members.insert(members.end(), fronts_[child].outer.begin(), fronts_[child].outer.end());
    }
    std::sort(members.begin(), members.end());
    members.erase(std::unique(members.begin(), members.end()), members.end());
    std::vector<int> elsewhere = uses;
    for (const int e : patch) {
        for (const int unknown : of_element[e]) {
            if (is_free(unknown)) --elsewhere[unknown];
        }
    }
    for (const int unknown : members)
        (elsewhere[unknown] == 0 ? front.inner : front.outer).push_back(unknown);

    const auto places_of = [&](std::vector<int> list) {
        for (int& unknown : list) {
            if (!is_free(unknown)) {
                unknown = Unknowns::none;
                continue;
            }
            const bool inner = elsewhere[unknown] == 0;
            const std::vector<int>& part = inner ? front.inner : front.outer;
            unknown = static_cast<int>(std::lower_bound(part.begin(), part.end(), unknown) - part.begin() +
                                       (inner ? 0 : std::ssize(front.inner)));
        }
        return list;
    };
    for (const int child : front.children) fronts_[child].in_parent = places_of(fronts_[child].outer);
    const auto index = static_cast<int>(fronts_.size());
    if (patch.size() == 1) {
        front_of_[patch[0]] = index;
        in_front_[patch[0]] = places_of(of_element[patch[0]]);
    }
    fronts_.push_back(std::move(front));
    return index;
}

void Fronts::condense(Front& front, const Matrix& matrix) {
    const auto inner = std::ssize(front.inner);
    const auto outer = std::ssize(front.outer);
    const Matrix inverse = Eigen::PartialPivLU<Matrix>(matrix.topLeftCorner(inner, inner)).inverse();
    const Matrix upper = inverse * matrix.topRightCorner(inner, outer);
    front.remainder = matrix.bottomRightCorner(outer, outer);
    front.remainder.noalias() -= matrix.bottomLeftCorner(outer, inner) * upper;
    front.inverse = inverse.cast<float>();
    front.upper = upper.cast<float>();
    front.lower = matrix.bottomLeftCorner(outer, inner).cast<float>();
}

void Fronts::factor(const Problem& problem, const Vector& x) {
    Matrix matrix;
    const auto clear_for = [&](const Front& front) {
        const auto size = std::ssize(front.inner) + std::ssize(front.outer);
        matrix.setZero(size, size);
    };
    equations_.linearize(problem, x, [&](int element, const Matrix& part) {
        Front& front = fronts_[front_of_[element]];
        clear_for(front);
        add_into(matrix, part, in_front_[element]);
        condense(front, matrix);
    });
    for (Front& front : fronts_) {
        if (front.children.empty()) continue;
        clear_for(front);
        for (const int child : front.children)
            add_into(matrix, std::exchange(fronts_[child].remainder, {}), fronts_[child].in_parent);
        condense(front, matrix);
    }
}

Vector Fronts::solve(Vector right) const {
    if (equations_.fixed) right[Unknowns::sphere] = 0;
    Eigen::VectorXf given(right.size());
    Eigen::VectorXf found(right.size());
    const auto gather = [&](const std::vector<int>& list) {
        for (int i = 0; i < std::ssize(list); ++i) given[i] = static_cast<float>(right[list[i]]);
        return given.head(std::ssize(list));
    };
    const auto subtract = [&](const Eigen::MatrixXf& matrix, const std::vector<int>& from,
                              const std::vector<int>& to) {
        found.head(matrix.rows()).noalias() = matrix * gather(from);
        for (int i = 0; i < std::ssize(to); ++i) right[to[i]] -= found[i];
    };
    for (const Front& front : fronts_) {
        found.head(front.inverse.rows()).noalias() = front.inverse * gather(front.inner);
        for (int i = 0; i < std::ssize(front.inner); ++i) right[front.inner[i]] = found[i];
        subtract(front.lower, front.inner, front.outer);
    }
    for (auto front = fronts_.rbegin(); front != fronts_.rend(); ++front)
        subtract(front->upper, front->outer, front->inner);
    return right;
}

}  // namespace spherebench::axisymmetric
