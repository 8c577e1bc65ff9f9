#include "spherebench/sem/helmholtz.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>

#include "spherebench/sem/pivot.hpp"

namespace spherebench::sem {
namespace {

/// One of the factors, or its transpose.
struct Matrix {
    const Lanes* entries;
    int row_stride;
    int column_stride;
};

/// Prefetches the factors, a fixed distance ahead of their use in `direction`. Within a front they are read
/// in strides that the processor does not foresee.
template <int direction>
class ReadAhead {
public:
    explicit ReadAhead(const Lanes* start)
        : address_(reinterpret_cast<std::intptr_t>(start) + direction * distance) {}

    template <int count>
    void pass() {
        constexpr int bytes = count * sizeof(Lanes);
#pragma GCC unroll 8
        for (int offset = 0; offset < bytes; offset += cache_line) {
            // The address may lie outside the array, where a pointer may not.
            // NOLINTNEXTLINE(performance-no-int-to-ptr)
            __builtin_prefetch(reinterpret_cast<const void*>(address_ + direction * offset), 0, 2);
        }
        address_ += direction * bytes;
    }

private:
    static constexpr int cache_line = 64;
    static constexpr int distance = 512 * sizeof(Lanes);

    std::intptr_t address_;
};

/// As many rows as keep their sums in registers.
template <class Value>
constexpr int tile_rows = std::min((simd::pack_bytes == 64 ? 24 : 12) /
                                       static_cast<int>(sizeof(Value) / sizeof(Lanes)),
                                   8);

/// Adds the product of `rows` rows of the matrix with the values input(0), ..., input(columns - 1) to `sums`.
/// It takes one register's lanes at a time, which leaves room for the sums of several rows.
template <int rows, class Value, class Ahead, class Input>
[[gnu::always_inline]] inline void multiply_add(Value (&sums)[rows], Matrix matrix, int first_row,
                                                int columns, Ahead& ahead, Input input) {
    constexpr int sides = sizeof(Value) / sizeof(Lanes);
#pragma GCC unroll 4
    for (int part = 0; part < Lanes::registers; ++part) {
        Lanes::Register products[rows][sides]{};
        const Lanes* column = matrix.entries + first_row * matrix.row_stride;
        for (int j = 0; j < columns; ++j, column += matrix.column_stride) {
            if (part == 0) ahead.template pass<rows>();
            Lanes::Register entries[rows];
#pragma GCC unroll 8
            for (int i = 0; i < rows; ++i) entries[i] = column[i * matrix.row_stride].part[part];
            const auto* const value = reinterpret_cast<const Lanes*>(&input(j));
#pragma GCC unroll 6
            for (int c = 0; c < sides; ++c) {
                const Lanes::Register factor = simd::in_register(value[c].part[part]);
#pragma GCC unroll 8
                for (int i = 0; i < rows; ++i) products[i][c] += entries[i] * factor;
            }
        }
#pragma GCC unroll 24
        for (int i = 0; i < rows * sides; ++i)
            reinterpret_cast<Lanes*>(&sums[i / sides])[i % sides].part[part] +=
                products[i / sides][i % sides];
    }
}

/// Covers rows [first, end) with tiles, the largest first: calls work.operator()<rows>(first_row) on each.
template <int rows, class Work>
[[gnu::always_inline]] inline void for_each_tile(int first, int end, Work work) {
    for (; first + rows <= end; first += rows) work.template operator()<rows>(first);
    if constexpr (rows > 1) for_each_tile<rows / 2>(first, end, work);
}

std::vector<int> nodes_of(const Space::Front& front) {
    std::vector<int> nodes(front.count);
    std::iota(nodes.begin(), nodes.end(), front.first);
    nodes.insert(nodes.end(), front.rim.begin(), front.rim.end());
    return nodes;
}

/// Adds a matrix on `from` to one on the ascending nodes `to`.
void scatter_add(const std::vector<PreciseLanes>& source, std::span<const int> from,
                 std::vector<PreciseLanes>& target, const std::vector<int>& to) {
    std::vector<std::size_t> places;
    for (const int node : from) places.push_back(std::lower_bound(to.begin(), to.end(), node) - to.begin());
    auto entry = source.begin();
    for (const std::size_t i : places) {
        for (const std::size_t j : places) target[i * to.size() + j] += *entry++;
    }
}

/// Subnormal numbers are slow on many processors, and entries this small have no effect.
Lanes without_tiny(const PreciseLanes& entry) {
    return Lanes::from([&](int lane) { return std::abs(entry[lane]) < 1e-20 ? 0 : entry[lane]; });
}

}  // namespace

template <class Value>
Helmholtz<Value>::Helmholtz(const Discretization& grid, const Space& space, HelmholtzProblem problem)
    : grid_(grid),
      space_(space),
      problem_(problem),
      steps_(space.parts + 1),
      inverses_(space.blocks),
      couplings_(space.blocks) {
    Step step{};
    for (std::size_t patch = 0; patch < space.fronts.size(); ++patch) {
        step.front = &space.fronts[patch];
        const std::size_t count = step.front->count;
        if (count > 0) steps_[grid.tree.patches[patch].part].push_back(step);
        step.inverse += count * count;
        step.coupling += count * step.front->rim.size();
    }
    for (int block = 0; block < space.blocks; ++block) {
        inverses_[block].reserve(step.inverse);
        couplings_[block].reserve(step.coupling);
        factor(block);
    }
}

/// The matrix of a front: its element's, or the sum of what its children left. Fixed modes are uncoupled.
template <class Value>
std::vector<PreciseLanes> Helmholtz<Value>::assemble(
    int patch, int block, std::vector<std::vector<PreciseLanes>>& remainders) const {
    const std::vector<int> nodes = nodes_of(space_.fronts[patch]);
    const std::size_t size = nodes.size();
    std::vector<PreciseLanes> matrix(size * size);
    for (const int child : grid_.tree.patches[patch].children) {
        scatter_add(std::exchange(remainders[child], {}), space_.fronts[child].rim, matrix, nodes);
    }
    if (const int element = grid_.tree.patches[patch].element; element >= 0) {
        scatter_add(grid_.helmholtz(space_, element, block, problem_.identity, problem_.diffusion),
                    {space_.nodes_of(element), size}, matrix, nodes);
        for (std::size_t i = 0; i < size; ++i) {
            const auto free = converted<PreciseLanes>(space_.free_modes(nodes[i], block, problem_.fixed));
            for (std::size_t j = 0; j < size; ++j) {
                matrix[i * size + j] = free * matrix[i * size + j];
                matrix[j * size + i] = free * matrix[j * size + i];
            }
            matrix[i * size + i] += -1.0 * free + 1.0;
        }
    }
    return matrix;
}

template <class Value>
void Helmholtz<Value>::factor(int block) {
    std::vector<std::vector<PreciseLanes>> remainders(space_.fronts.size());
    for (int patch = 0; patch < std::ssize(space_.fronts); ++patch) {
        const Space::Front& front = space_.fronts[patch];
        const int size = front.count + static_cast<int>(front.rim.size());
        std::vector<PreciseLanes> matrix = assemble(patch, block, remainders);
        exchange_pivots(matrix, size, front.count);
        for (int j = 0; j < size; ++j) {
            LargeArray<Lanes>& factors = j < front.count ? inverses_[block] : couplings_[block];
            for (int i = 0; i < front.count; ++i) {
                const Lanes entry = without_tiny(matrix[i * size + j]);
                factors.push_back(i == j ? space_.free_modes(front.first + i, block, problem_.fixed) * entry
                                         : entry);
            }
        }
        for (int i = front.count; i < size; ++i) {
            for (int j = front.count; j < size; ++j) remainders[patch].push_back(matrix[i * size + j]);
        }
    }
}

template <class Value>
void Helmholtz<Value>::solve(Field<Value>& field) const {
    for_each_part(space_.parts, [&](int part) { condense(part, field); });
    space_.add_shared(field);
    condense(space_.parts, field);
    substitute(space_.parts, field);
    for_each_part(space_.parts, [&](int part) { substitute(part, field); });
}

/// Passes each front's right-hand side on to its rim.
template <class Value>
void Helmholtz<Value>::condense(int part, Field<Value>& field) const {
    const bool shared = part == space_.parts;
    for (int block = 0; block < space_.blocks; ++block) {
        Value* const values = field.block(block);
        for (const Step& step : steps_[part]) {
            const Space::Front& front = *step.front;
            const Matrix transposed{couplings_[block].data() + step.coupling, front.count, 1};
            ReadAhead<1> ahead(transposed.entries);
            const Value* const own = values + front.first;
            for_each_tile<tile_rows<Value>>(0, std::ssize(front.rim), [&]<int rows>(int first) {
                Value sums[rows]{};
                multiply_add(sums, transposed, first, front.count, ahead,
                             [&](int j) -> const Value& { return own[j]; });
#pragma GCC unroll 8
                for (int i = 0; i < rows; ++i) {
                    const int node = front.rim[first + i];
                    values[shared ? node : space_.slot(node, part)] += sums[i];
                }
            });
        }
    }
}

/// Solves for each front's own nodes, now that its rim is known.
template <class Value>
void Helmholtz<Value>::substitute(int part, Field<Value>& field) const {
    thread_local std::vector<Value> scratch;
    for (int block = 0; block < space_.blocks; ++block) {
        Value* const values = field.block(block);
        for (auto step = steps_[part].rbegin(); step != steps_[part].rend(); ++step) {
            const Space::Front& front = *step->front;
            const Matrix inverse{inverses_[block].data() + step->inverse, 1, front.count};
            const Matrix coupling{couplings_[block].data() + step->coupling, 1, front.count};
            ReadAhead<-1> inverse_ahead(inverse.entries + front.count * front.count);
            ReadAhead<-1> coupling_ahead(coupling.entries + front.count * front.rim.size());
            Value* const own = values + front.first;
            scratch.assign(own, own + front.count);
            const Value* const right_side = scratch.data();
            const int* const rim = front.rim.data();
            for_each_tile<tile_rows<Value>>(0, front.count, [&]<int rows>(int first) {
                Value sums[rows]{};
                multiply_add(sums, inverse, first, front.count, inverse_ahead,
                             [&](int j) -> const Value& { return right_side[j]; });
                multiply_add(sums, coupling, first, std::ssize(front.rim), coupling_ahead,
                             [&](int j) -> const Value& { return values[rim[j]]; });
#pragma GCC unroll 8
                for (int i = 0; i < rows; ++i) own[first + i] = sums[i];
            });
        }
    }
}

template <class Value>
Field<Value> Helmholtz<Value>::apply(const Field<Value>& field) const {
    Field<Value> result = space_.make_field<Value>();
    const int size = space_.nodes_per_element();
    for (int block = 0; block < space_.blocks; ++block) {
        for (int element = 0; element < std::ssize(grid_.mesh.elements); ++element) {
            const std::vector<PreciseLanes> matrix =
                grid_.helmholtz(space_, element, block, problem_.identity, problem_.diffusion);
            const int* const nodes = space_.nodes_of(element);
            for (int i = 0; i < size; ++i) {
                for (int j = 0; j < size; ++j) {
                    result.block(block)[nodes[i]] +=
                        converted<Lanes>(matrix[i * size + j]) * field.block(block)[nodes[j]];
                }
            }
        }
    }
    return result;
}

template class Helmholtz<Wave>;
template class Helmholtz<VectorWave>;

}  // namespace spherebench::sem
