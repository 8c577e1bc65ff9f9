#include "harness/judging.hpp"
#include "spherebench/protocol/request.hpp"
#include "spherebench/support/text.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

/// A solver that says it can take short cuts, and falls as in case A from the start.
std::vector<std::string> run_with_short_cuts(const Scratch& scratch, const std::vector<std::string>& flags) {
    const std::vector<std::string> command{
        "sh", "-c",
        R"(awk 'BEGIN { print "t,u,v,w"; for (t = 0; t <= {duration}; t += 0.5) print t ",0,0,-1.285" }' > history.csv)"};
    Json::object({{"name", "quick"},
                  {"command", Json::array(command)},
                  {"provides", Json::array(std::vector<std::string>{"history", "resume", "transient"})}})
        .write(scratch / "quick.json");
    std::vector<std::string> words{"run", "A", "--solver", "quick.json", "--out", "out", "--json"};
    words.insert(words.end(), flags.begin(), flags.end());
    return words;
}

double transient_asked(const Scratch& scratch) {
    return protocol::read_request(scratch / "out/A-quick-24/request.json").transient;
}

}  // namespace

TEST_CASE("short cuts are offered only without --duration, and their stretch is not judged") {
    const Scratch scratch;
    const Outcome shortened = run_program(scratch, run_with_short_cuts(scratch, {}));
    REQUIRE(shortened.status == 0);
    const double transient = transient_asked(scratch);
    CHECK(transient > 0);
    CHECK(shortened.run().at("windows").items().at(0).items().at(0).number() > transient);
    CHECK_THAT(shortened.out, Contains("short cuts"));

    CHECK(run_program(scratch, run_with_short_cuts(scratch, {"--resume"})).status == 0);
    CHECK(transient_asked(scratch) == transient);

    const Outcome whole =
        run_program(scratch, run_with_short_cuts(scratch, {"--resume", "--duration", "70"}));
    CHECK(whole.status == 0);
    CHECK(transient_asked(scratch) == 0);
    CHECK(exists(scratch / "out/A-quick-24/attempt-1/history.csv"));
}

TEST_CASE("ibm starts from a field of sem, and goes on from there when resumed", "[A]") {
    const Scratch scratch;
    const std::string start = (RunOfA::get().scratch / "out/AL").string();
    for (const char* duration : {"1", "2"}) {
        const Outcome outcome =
            run_program(scratch, {"run", "A", "--solver", "ibm", "--resolution", "12", "--set",
                                  "scheme=sharp", "--start-from", start, "--duration", duration, "--threads",
                                  "1", "--out", "out", "--resume"});
        INFO(outcome.err);
        REQUIRE(outcome.status == 4);
    }
    // From rest it would have reached half of this speed.
    const std::string history = contents(scratch / "out/A-sharp-12/history.csv");
    const std::vector<std::string> last =
        split(history.substr(history.rfind('\n', history.size() - 2) + 1), ',');
    CHECK_THAT(std::stod(last.at(0)), WithinAbs(2, 0.1));
    CHECK_THAT(std::stod(last.at(6)), WithinRel(-1.275, 0.02));
}
