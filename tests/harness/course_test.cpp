// Smooth faults that leave the judged end of a record as it should be, and those at its very end.
#include "harness/judging.hpp"

namespace spherebench::testing {

TEST_CASE("a smooth excursion before the judged window fails", "[false-pass]") {
    const std::string name = GENERATE("A", "B", "C", "D");
    const double height = GENERATE(-2.0, -0.3, 0.3);
    metrics::History history = right_history(name);
    history.position.clear();
    metrics::History spinning = history;
    spinning.spin.resize(history.size());
    for (std::size_t row = 0; row < history.size(); ++row) {
        const double bump = height * std::exp(-std::pow((history.time[row] - 90) / 6, 2));
        history.velocity[row].z *= 1 + bump;
        spinning.spin[row].z += bump;
    }
    CHECK(contains(Judged(name, {history}).failed, "stability"));
    CHECK(contains(Judged(name, {spinning}).failed, "stability"));
}

TEST_CASE("an oscillation that grows or dies in its last periods has not settled", "[false-pass]") {
    const auto [length, gain] = GENERATE(table<double, double>({{8, 3}, {25, 1.5}, {25, -1}}));
    metrics::History history = right_history("C");
    history.position.clear();
    const metrics::Vec3 centre = resample(history, history.tail(56), 56).velocity.front();
    for (std::size_t row = 0; row < history.size(); ++row) {
        const double late = std::max(0.0, 1 - (history.span().end - history.time[row]) / length);
        history.velocity[row] = centre + (1 + gain * late * late) * (history.velocity[row] - centre);
    }
    CHECK(Judged("C", {history}).outcome() != "pass");
}

TEST_CASE("one leap of the height is no periodic wrap", "[false-pass]") {
    const double leap = GENERATE(-3.0, 3.0);
    metrics::History history = right_history("A");
    for (std::size_t row = history.size() / 2; row < history.size(); ++row) history.position[row].z += leap;
    CHECK(contains(Judged("A", {history}).failed, "positions"));
}

TEST_CASE("every third row of chaos shows no jump") {
    const metrics::History whole = right_history("D");
    metrics::History sparse;
    for (std::size_t row = GENERATE(0, 1, 2); row < whole.size(); row += 3) {
        sparse.time.push_back(whole.time[row]);
        sparse.velocity.push_back(whole.velocity[row]);
        sparse.spin.push_back(whole.spin[row]);
    }
    CHECK_FALSE(contains(Judged("D", {sparse}).failed, "continuity"));
}

}  // namespace spherebench::testing
