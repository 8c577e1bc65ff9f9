#include <random>

#include "import/reading.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

using Files = std::vector<std::pair<std::string, std::string>>;

harness::Evidence read_joined(const Files& files, const std::string& options = "") {
    const Scratch scratch;
    for (const auto& [name, text] : files) scratch.write(name, text);
    return read_file_with(scratch.path(), R"("join": true, )" + options);
}

std::string rows(int first, int last, const std::string& rest) {
    std::string text;
    for (int time = first; time <= last; ++time) text += fmt::format("{} {}\n", time, rest);
    return text;
}

}  // namespace

TEST_CASE("a history that is split at random, by columns and by times, is joined again", "[join]") {
    const unsigned seed = GENERATE(range(0U, 40U));
    std::mt19937 engine(seed);
    const std::vector<std::string> names = split("u,v,w,omega_x,omega_y,omega_z,drag", ',');
    const auto value = [](std::size_t row, std::size_t column) {
        return static_cast<double>(row * 8 + column) / 4;
    };
    Files files;
    for (std::size_t first = 0, end = 0; first < 30; first = end) {
        end = std::min<std::size_t>(30, first + 1 + engine() % 12);
        // A restart repeats the last rows of the file before it, which were wrong.
        const std::size_t overlap = end < 30 ? engine() % 3 : 0;
        std::vector<std::vector<std::size_t>> groups(1 + engine() % 3);
        for (std::size_t column = 0; column < names.size(); ++column)
            groups[engine() % groups.size()].push_back(column);
        std::erase(groups, std::vector<std::size_t>());
        for (const std::vector<std::size_t>& group : groups) {
            std::string text = "time";
            for (const std::size_t column : group) text += "," + names[column];
            for (std::size_t row = first; row < std::min<std::size_t>(30, end + overlap); ++row) {
                text += fmt::format("\n{}", row);
                for (const std::size_t column : group)
                    text += fmt::format(",{}", row < end ? value(row, column) : -1);
            }
            files.emplace_back(fmt::format("{}.csv", engine()), text + "\n");
        }
    }
    History expected;
    for (std::size_t row = 0; row < 30; ++row) {
        expected.time.push_back(static_cast<double>(row));
        expected.velocity.push_back({value(row, 0), value(row, 1), value(row, 2)});
        expected.spin.push_back({value(row, 3), value(row, 4), value(row, 5)});
    }
    CAPTURE(seed);
    CHECK(distance(read_joined(files).histories.front(), expected) == 0);
}

TEST_CASE("joined files are told apart by their numbers, their names or their folders", "[join]") {
    const std::string body =
        "FoamFile { object body7.info; }\n// * //\nVel (1 2 3);\nomega 0;\nAxis (0 0 1);\n";
    const auto [files, options] = GENERATE_COPY(table<Files, std::string>({
        {Files{{"a", "9 0 0\n10 1 7\n"}, {"b", "9 0 0 0\n10 7 2 3\n"}}, R"("columns": "t=1,u=2,v=5,w=6")"},
        {Files{{"pos.csv", "t,x,y,z\n9,0,0,0\n10,7,7,7\n"}, {"vel.csv", "t,x,y,z\n9,0,0,0\n10,1,2,3\n"}}, ""},
        {Files{{"a", "id t u v\n1 9 0 0\n2 9 0 0\n1 10 7 7\n2 10 1 2\n"},
               {"b", "id t w\n1 9 0\n2 9 0\n1 10 7\n2 10 3\n"}},
         R"("particle": 2)"},
        {Files{{"p1_9.csv", "u,v,w\n0,0,0"}, {"p1_10.csv", "u,v,w\n1,2,3"}}, ""},
        {Files{{"p_9.5.dat", "0 0 0\n"}, {"p_1e+01.dat", "1 2 3\n"}},
         R"("columns": "t=filename,u=1,v=2,w=3")"},
        {Files{{"s90.csv", "u,v,w\n7,7,7\n0,0,0\n"}, {"s100.csv", "u,v,w\n7,7,7\n1,2,3\n"}},
         R"("time_step": 0.1, "particle": 1)"},
        {Files{{"0/state.dat", "t u v w\n0 0 0 0\n"}, {"9.5/state.dat", "t u v w\n10 1 2 3\n"}}, ""},
        {Files{{"9/sphere.dat", "u v w\n0 0 0\n"}, {"10/sphere.dat", "u v w\n1 2 3\n"}}, ""},
        {Files{{"log", "text"}, {"out/a1", "t u v\n9 0 0\n10 1 2\n"}, {"b", "t w\n9 0\n10 3\n"}},
         R"("history": ["out/a*", "b"])"},
        {Files{{"9/body7.info", body}, {"10/body7.info", body}, {"10/body8.info", ""}}, R"("particle": 7)"},
        {Files{{"a", rows(9, 10, "1 2")}, {"b", rows(9, 11, "3")}}, R"("columns": "t=1,u=2,v=3,w=4")"},
        {Files{{"a", rows(9, 12, "1 2")}, {"b", rows(9, 50, "3")}},
         R"("columns": "t=1,u=2,v=3,w=4", "until": 10)"},
    }));
    CAPTURE(files.front().first, options);
    const History history = read_joined(files, options).histories.front();
    REQUIRE(history.size() == 2);
    CHECK(history.time.back() == 10);
    CHECK(norm(history.velocity.back() - Vec3{1, 2, 3}) == 0);
}

TEST_CASE("files that make no one history are refused with the cause", "[join]") {
    const std::string uv = "t u v\n" + rows(1, 5, "0 0");
    const std::string whole = "t u v w\n" + rows(1, 5, "0 0 1");
    const std::string body = "FoamFile { object body0.info; }\nVel (1 2 3);\nomega 0;\nAxis (0 0 1);\n";
    const auto [files, cause] = GENERATE_COPY(table<Files, std::string>({
        {Files{{"a", uv}, {"b", "t w\n" + rows(1, 9, "1")}}, "b: goes on for 4 rows"},
        {Files{{"a", uv}, {"b", "t w\n" + rows(1, 5, "1") + "6 nan\n"}}, "holds a NaN"},
        {Files{{"a", uv}, {"b", "t w\n1 1\n3 1\n5 1\n7 1\n9 1\n"}}, "its row 2 is at 3 and not 2"},
        {Files{{"a", uv}, {"b", "t w\n" + rows(1, 4, "1") + "5 ****\n"}}, "b:6: holds stars"},
        {Files{{"a", whole}, {"b", whole}}, "leave out --join"},
        {Files{{"a", whole}, {"b", "t u v w wx wy wz\n6 0 0 1 0 0 0\n"}},
         "b: differs from the earlier files"},
        {Files{{"a", whole}, {"b", "t[ms] u v w\n6 0 0 1\n"}}, "b: differs from the earlier files"},
        {Files{{"a", "t u v w\n"}, {"b", "t u v w\n"}}, "b: holds no rows"},
        {Files{{"a", "u v w\n0 0 1\n"}}, R"(no column named "t")"},
        {Files{{"s1", "u v w\n0 0 1\n0 0 2\n"}}, "--particle"},
        {Files{{"1/body0.info", body}, {"1/body1.info", body}}, "several bodies"},
        {Files{{"1/body0.info", body}, {"2/body0.info", body.substr(0, 42)}},
         "2/body0.info: has no entry Vel"},
    }));
    CHECK_THROWS_WITH(read_joined(files), Contains(cause));
}

TEST_CASE("--from and --until choose rows in the file's unit of time, whatever follows them", "[join]") {
    const std::string text = "t u v w\n" + rows(1, 9, "0 0 1");
    CHECK(history_of(text, R"("from": 3, "until": 5)").time == std::vector<double>{3, 4, 5});
    CHECK(history_of(text, R"("from": 6.5, "until": 7, "time_step": 0.1)").size() == 1);
    CHECK(history_of(replaced(text, "t ", "t[ms] "), si + R"(, "from": 7.5)").size() == 2);
    const std::string diverged = text + "10 nan nan nan\n" + rows(11, 20, "*** *** ***");
    const harness::Evidence part = read_text(diverged, R"("until": 9)");
    CHECK(part.histories.front().size() == 9);
    CHECK_THAT(join(part.notes), Contains("9 of its 10 rows") &&
                                     Contains("NaN or an infinity, first in row 10") &&
                                     Contains(":12, in the part that is left out, is damaged"));
    CHECK_THROWS_WITH(read_text(diverged, R"("until": 15)"), Contains("holds stars"));
    CHECK_THROWS_WITH(read_text(text, R"("from": 20)"), Contains("its times run from 1 to 9"));
}

TEST_CASE("rows that repeat a time are several particles, unless they differ as little as steps do",
          "[join]") {
    std::string iterations = "t u v w\n", apart = "t x y z u v w\n";
    for (int step = 1; step < 20; ++step) {
        iterations += fmt::format("{0} 0 0 {0}.1\n{0} 0 0 {0}.01\n{0} 0 0 {0}\n", step);
        apart += fmt::format("{0} 0 0 {0} 0 0 1\n{0} 9 0 {0} 0 0 1\n", step);
    }
    CHECK(history_of(iterations).velocity.back().z == 19);
    CHECK_THROWS_WITH(read_text(apart), Contains("several particles"));
    CHECK(history_of(apart, R"("particle": 1)").position.back().x == 9);
    CHECK_THROWS_WITH(read_text(apart, R"("particle": 2)"), Contains("count from 0"));
}

TEST_CASE("a manifest joins the files that its solver writes", "[join]") {
    const Scratch scratch;
    scratch.write("m.json", R"({"name": "split", "provides": ["history"], "command": ["awk",
        "BEGIN { for (t = 0; t <= {duration}; t++) { f = \"step\" t; print \"u v w\\n0 0\", (t < 9 ? 0 : -1.28) > f; close(f) } }"],
        "import": {"join": true, "history": "step*", "from": 9}})");
    const Outcome outcome = run_program(scratch, {"run", "A", "--solver", "m.json", "--json"});
    INFO(outcome.err);
    CHECK(outcome.status == 0);
    CHECK_THAT(measured(outcome.run(), "u_pV"), WithinAbs(-1.28, 1e-9));
}
