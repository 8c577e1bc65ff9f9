#include "helpers/catch.hpp"
#include "helpers/scratch.hpp"
#include "spherebench/metrics/paths/kinematics.hpp"
#include "spherebench/reference/tolerance.hpp"
#include "spherebench/reference/values.hpp"

using namespace spherebench;
using namespace spherebench::reference;

TEST_CASE("every error that the paper prints follows from its tables, but for two errata") {
    int errors = 0;
    int errata = 0;
    for (const PublishedRun& run : published_runs()) {
        const Reference reference = reference::stored_reference(*find_case(run.case_name)).value();
        for (const auto& entry : run.printed_errors) {
            const metrics::Quantity quantity = entry.first;
            const double error =
                metrics::benchmark_error(quantity, run.values.at(quantity), reference.values);
            CAPTURE(run.name, quantity.name());
            if (run.corrected_errors.contains(quantity)) {
                CHECK(std::abs(error - entry.second) > 2e-4);
                CHECK_THAT(error, WithinAbs(run.corrected_errors.at(quantity), 1e-4));
                ++errata;
            } else {
                CHECK_THAT(error, WithinAbs(entry.second, 1e-4));
            }
            ++errors;
        }
    }
    CHECK(errors == 4 * 2 + 10 * 4 + 7 + 5);
    CHECK(errata == 2);
}

TEST_CASE("the paper's Reynolds numbers follow from its velocities") {
    REQUIRE(std::ranges::count_if(all_cases(), &Case::is_the_papers) == 8);
    for (const Case& benchmark : all_cases()) {
        metrics::Quantities values = reference::stored_reference(benchmark).value().values;
        if (benchmark.name == "DS" || !benchmark.is_the_papers()) continue;
        const double reynolds =
            metrics::reynolds_number(values["u_pV"] + values["u_pV_mean"],
                                     values["u_pH"] + values["u_pH_mean"], benchmark.set_up.inertia().value);
        CHECK_THAT(reynolds, WithinAbs(values.at("Re"), 0.05));
    }
}

TEST_CASE("the strict profile has its exceptions") {
    const Tolerance strict = parse_tolerance("strict");
    CHECK(strict.limit("AL", "u_pV") == 0.01);
    CHECK(strict.limit("CL", "f") == 0.02);
    CHECK(strict.limit("CL", "L_r_mean") == 0.02);
    CHECK(strict.limit("CS", "f") == 0.06);
    CHECK(std::isnan(strict.limit("AL", "curve:cycle")));
    CHECK(parse_tolerance("1%").limit("AL", "curve:cp") == parse_tolerance("paper").limit("AL", "curve:cp"));
    CHECK(parse_tolerance("5%").limit("CS", "f") == parse_tolerance("0.05").limit("AL", "u_pV"));
    for (const char* text : {"0", "-1", "nan", "inf", "5", "loose"})
        CHECK_THROWS_WITH(parse_tolerance(text), Contains("5%"));
}

TEST_CASE("a tolerance file overrides its profile, and a misspelt key is refused") {
    const testing::Scratch scratch;
    const auto read = [&](const char* text) {
        return parse_tolerance(scratch.write("t.json", text).string());
    };
    const Tolerance tolerance = read(
        R"({"extends": "strict", "quantities": {"f": "3%"}, "cases": {"BS": {"u_pH": 0.2}, "b": {"u_pH": 0.1}}})");
    CHECK(tolerance.limit("CS", "f") == 0.03);
    CHECK(tolerance.limit("BL", "u_pH") == 0.1);
    CHECK(tolerance.limit("BS", "u_pH") == 0.2);
    CHECK(tolerance.limit("AL", "u_pH") == 0.01);
    CHECK_THROWS_WITH(read(R"({"defualt": 0.1})"), Contains("defualt"));
    CHECK_THROWS_WITH(read(R"({"quantities": {"u_pv": 0.1}})"), Contains("u_pv") && Contains("u_pV"));
    CHECK_THROWS_WITH(read(R"({"cases": {"E": {}}})"), Contains("not a case"));
}
