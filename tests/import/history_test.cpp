#include <algorithm>
#include <random>

#include "import/reading.hpp"
#include "spherebench/support/hdf5.hpp"

using namespace spherebench;
using namespace spherebench::testing;
using namespace spherebench::harness;

namespace {

std::string utf16(const std::string& ascii, bool big_endian) {
    std::string bytes = big_endian ? "\xFE\xFF" : "\xFF\xFE";
    for (const char c : ascii) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
    return bytes;
}

const std::vector<std::pair<std::string, std::string>> b_samples{
    {"B_spreadsheet.csv", ""},
    {"B_fortran.dat", R"("columns": "t=1,u=5,v=6,w=7,omega_x=8,omega_y=9,omega_z=10")"},
    {"B_openfoam.dat", si + R"(, "up": "y")"},
    {"B_lethe.dat", si},
    {"B_fluent.out", si + R"(, "columns": {"omega_x": "rot-x", "omega_y": "rot-y", "omega_z": "rot-z"})"},
    {"B_liggghts.dump", si + R"(, "time-step": 1e-6)"},
    {"B_walberla", ""}};

}  // namespace

TEST_CASE("every layout of the steady sample holds the same history", "[import]") {
    const History plain = read_file_with(sample("B.csv")).histories.front();
    for (const auto& [name, options] : b_samples) {
        CAPTURE(name);
        const Evidence evidence = read_file_with(sample(name), options);
        // Some round the time, to whole steps or to four decimals of a second.
        CHECK(distance(evidence.histories.front(), plain, 1e-4) < 1e-6);
        if (!std::isnan(evidence.set_up.inertia().value))
            CHECK_THAT(evidence.set_up.inertia().value, WithinAbs(178.46, 0.01));
    }
}

TEST_CASE("the samples give the same when Windows or an editor has saved them", "[import]") {
    for (const auto& [name, options] : b_samples) {
        if (name == "B_walberla" || name == "B_spreadsheet.csv") continue;
        const std::string text = contents(sample(name));
        const History plain = history_of(text, options);
        for (const std::string& saved :
             {replaced(text, "\n", "\r\n"), replaced(text, "\n", "\r"), "\xEF\xBB\xBF" + text,
              utf16(replaced(text, "\n", "\r\n"), false), utf16(text, true), replaced(text, "\t", "    "),
              replaced(text, "\n", " \n\n"), replaced(text, ".", ",")}) {
            CAPTURE(name, saved.substr(0, 200));
            CHECK(distance(history_of(saved, options), plain) == 0);
        }
    }
}

TEST_CASE("a history survives a round trip through a random layout", "[import]") {
    const unsigned seed = GENERATE(range(0U, 150U));
    std::mt19937 engine(seed);
    const auto pick = [&](const std::vector<std::string>& choices) {
        return choices[engine() % choices.size()];
    };
    std::uniform_real_distribution<double> uniform(-2, 2);
    const std::string separator = pick({",", ", ", ";", "\t", " ", "   ", " | "});
    const bool decimal_comma = separator.front() != ',' && engine() % 3 == 0;
    const std::string number = pick({"{:.12g}", "{:.12f}", "{:+.12E}", "\"{:.12g}\""});
    const std::string end = pick({"", "", separator}) + pick({"\n", "\r\n", "\r"});
    const std::vector<std::string> names = split(
        pick(
            {"t,u,v,w,omega_x,omega_y,omega_z,drag", "Time [s],VX [m/s],VY [m/s],VZ [m/s],wx,wy,wz,Fz [N]",
             "time,u_p,v_p,w_p,ω_x,ω_y,ω_z,Re", "t/t_g,vel(1),vel(2),vel(3),OmegaX,OmegaY,OmegaZ,dt",
             R"("Time","Velocity:0","Velocity:1","Velocity:2","Angular velocity:0","Angular velocity:1","Angular velocity:2","a b")"}),
        ',');
    std::vector<std::size_t> order{0, 1, 2, 3, 4, 5, 6, 7};
    std::shuffle(order.begin(), order.end(), engine);
    const auto line = [&](const std::vector<std::string>& cells) {
        std::vector<std::string> ordered(order.size());
        for (std::size_t i = 0; i < order.size(); ++i) ordered[i] = cells[order[i]];
        return join(ordered, separator) + end;
    };

    std::string text = pick({"", "Run 7 of 12\n\n", "% G = 178.46, 24 cells, CFL 0.3\n", "178.46 1.5 24\n"}) +
                       pick({"", "# ", "%", "// "}) + line(names) + pick({"", "--------\n", "! comment\n"});
    History history;
    for (int row = 0; row < 130; ++row) {
        std::vector<double> v(8);
        for (double& value : v) value = uniform(engine);
        v[0] = 0.25 * row;
        std::vector<std::string> cells(v.size());
        for (std::size_t i = 0; i < v.size(); ++i)
            cells[i] = replaced(fmt::format(fmt::runtime(number), v[i]), ".", decimal_comma ? "," : ".");
        text += seed % 2 == 0 ? line(cells) : replaced(line(cells), "E", "D");
        history.time.push_back(v[0]);
        history.velocity.push_back({v[1], v[2], v[3]});
        history.spin.push_back({v[4], v[5], v[6]});
    }
    CAPTURE(seed, text.substr(0, 500));
    CHECK(distance(history_of(text), history) < 1e-10);
}

TEST_CASE("numbers are read to the bit as the standard library reads them", "[import]") {
    std::mt19937 engine(2);
    std::uniform_real_distribution<double> uniform(-1, 1);
    int wrong = 0;
    for (int i = 0; i < 100'000; ++i) {
        const double value = uniform(engine) * std::pow(10.0, 30 * uniform(engine));
        const std::string text =
            fmt::format(fmt::runtime(std::array{"{:.{}E}", "{:.{}g}", "{:.{}f}"}[i % 3]), value, i % 19);
        const double exact = std::strtod(text.c_str(), nullptr);
        if (parse_number(text) != exact || read_number(text) != exact ||
            read_number(replaced(replaced(text, ".", ","), "E", "D"), ',') != exact)
            ++wrong;
    }
    CHECK(wrong == 0);
    CHECK_FALSE(parse_number("1e999"));
}

TEST_CASE("odd but whole tables give their last row's values", "[import]") {
    const std::string numbered = R"("columns": "t=1,u=2,v=3,w=4")";
    const auto [text, options] = GENERATE_COPY(table<std::string, std::string>({
        {"   1.000   0.000   0.000   0.000\n1000.000   0.500-100.250  -1.500\n", numbered},
        {"   1.000   0.000   0.000   0.000\n1000.0000000.500-100.250  -1.500\n", numbered},
        {"0.10000E+040.50000E+00-.10025E+03-.15000E+01\n", numbered},
        {"t;u;v;w\n1.000,0;0,5;\u2212100,25;-1,5\n", ""},
        {"t,u,v,w\n\"1,000\",0.5,-100.25,-1.5 # last\n", ""},
        {",t,name,u,v,w,note\n0,1,\"a, b\",0,0,0,first\n1,1000,c,0.5,-100.25,-1.5,\n", ""},
        {"time,velocity,,\n,x,y,z\n1000,0.5,-100.25,-1.5\n", ""},
        {"TITLE = \"run\"\nVARIABLES = \"t\", \"u\", \"v\", \"w\"\nZONE\n1000 0.5 -100.25 -1.5\n", ""},
        {"# 1:time 2:vx 3:vy 4:vz\n1000 0.5 -100.25 -1.5\nEnd of run\n", ""},
        {"Step #,t,u,v,w\n7,1000,0.5,-100.25,-1.5\n", ""},
        {"t;u;v;w # SI\n1000.0;0,5;-100,25;-1,5\n", ""},
        {"t:u:v:w\n1000:0.5:-100.25:-1.5\n", ""},
        {"C  t u v w\n1000 0.5 -100.25 -1.5\nC 2000 0 0 0\n", ""},
        {"time velocity\n1000 (0.5, -100.25, -1.5)\n", ""},
        {"t,u,v,w\n1,0,0,0\nw,v,u,t\n-1.5,-100.25,0.5,1000\n", ""},
        {"t,u,v,w\n999,0,0,0\n1000,9,9,9\n1001,0.t,u,v,w\n1000,0.5,-100.25,-1.5\n", ""},
        {"id,t,u,v,w\n1,1000,0,0,0\n2,1000,0.5,-100.25,-1.5\n3,1000,0,0,0\n", R"("particle": 2)"},
        {"step u v w\n4000 0.5 -100.25 -1.5\n", R"("time_step": 0.25)"},
        {"t u v w\n1000 -100.25 -1.5 0.5\n", R"("up": "y")"},
        {"t u v w\n1000 0.5 100.25 1\n", R"("up": "-z", "inflow": 0.5)"},
        {"ITEM: TIME\n1000\nITEM: TIMESTEP\n7\nITEM: NUMBER OF ATOMS\n2\nITEM: ATOMS id vx vy vz\n"
         "9 0 0 0\n4 0.5 -100.25 -1.5\n",
         R"("particle": "4")"},
    }));
    CAPTURE(text);
    const History history = history_of(text, options);
    CHECK(history.time.back() == 1000);
    CHECK(norm(history.velocity.back() - Vec3{0.5, -100.25, -1.5}) == 0);
}

TEST_CASE("units in the header are converted to those of the options", "[import]") {
    // With d = 0.002, g = 9.81 and a density ratio of 1.5, u_g is 0.0990454 m/s.
    const std::string row = "2019.2751,0,0,-99.045444,0,2837.4431,0\n";
    for (const std::string header :
         {"t [ms],u [mm/s],v [mm/s],w [mm/s],omega_x (°/s),omega_y (°/s),omega_z (°/s)\n",
          "t,u,v,w,wx,wy,wz\nms,mm/s,mm/s,mm/s,deg/s,deg/s,deg/s\n"}) {
        for (const std::string& options : {si, std::string(R"("diameter": 2, "gravity": 9810)")}) {
            const History expected{{100}, {{0, 0, -1}}, {{0, 1, 0}}};
            CHECK(distance(history_of(header + row, options), expected) < 1e-5);
        }
    }
}

TEST_CASE("a last line that may be cut off is dropped with a warning, wherever the cut falls", "[import]") {
    const std::string start = "t,u,v,w\n1.0,0.1,0.2,-1.25e-01\n";
    const std::string last = "2.0,0.1,0.2,-1.35e-01";
    for (std::size_t length = 1; length < last.size(); ++length) {
        CAPTURE(length);
        const Evidence evidence = read_text(start + last.substr(0, length));
        CHECK(evidence.histories.front().size() == 1);
        CHECK_THAT(join(evidence.notes), Contains("h.txt:3: the last line is cut off"));
    }
    CHECK(history_of(start + last).size() == 2);
}

TEST_CASE("a NaN or an infinity is kept however it is spelt, also in a cut line", "[import]") {
    const std::string word =
        GENERATE("nan", "-NaN", "Infinity", "-inf", "1.#INF", "-1.#IND00", "-nan(ind)", "1e999");
    for (const std::string rows : {"2,0,0,@\n3,0,0,1\n", "2,0,0,@", "2,@,0", "@,0,0,1\n3,0,0,1\n"}) {
        CAPTURE(word, rows);
        const std::string text = "t,u,v,w\n1,0,0,1\n" + replaced(rows, "@", word);
        CHECK(first_not_finite(history_of(text)));
        CHECK(first_not_finite(history_of(replaced(text, ",", " "))));
    }
}

TEST_CASE("a history that ends in unreadable rows is not judged on those before them", "[import]") {
    const std::string fixed = "     2.000     0.000     0.000    -1.000";
    const auto [good, bad, cause] = GENERATE_COPY(table<std::string, std::string, std::string>({
        {fixed, "     3.000******************************", "holds stars"},
        {fixed, "     3.000     0.000     0.000**********", "holds stars"},
        {fixed, "**********     0.000     0.000    -1.000", "holds stars"},
        {fixed, "**********   100.000********************", "holds stars"},
        {fixed, std::string(40, '*'), "holds stars"},
        {"2 0 0 -1", "***** *** *** ******", "holds stars"},
        {"2,0,0,-1", "*****,***,***,******", "holds stars"},
        {"2,0,0,-1", "3,,,", R"(u in column 2 is "")"},
        {"2,0,0,-1", "NA,NA,NA,NA", "where a row of numbers belongs"},
        {"2 0 0 -1", "null null null null", "where a row of numbers belongs"},
        {"2;0;0;-1", "#NUM!;#NUM!;#NUM!;#NUM!", "where a row of numbers belongs"},
        {"2\t0\t0\t-1", "####\t####\t####\t####", "where a row of numbers belongs"},
    }));
    const std::string start = replaced(good, "2", "0") + "\n" + replaced(good, "2", "1") + "\n" + good + "\n";
    for (const int count : {1, 2, 200}) {
        for (const std::string footer : {"", "Program finished\n"}) {
            const std::string text = start + join({join(std::vector(count, bad), "\n"), footer}, "\n");
            CAPTURE(bad, count, footer);
            CHECK_THROWS_WITH(read_text(text, R"("columns": "t=1,u=2,v=3,w=4")"),
                              Contains("h.txt:4: ") && Contains(cause));
        }
    }
}

TEST_CASE("a killed writer explains one unreadable line, and not two", "[import]") {
    const std::string bad = GENERATE("3,0", "-Infinity-Infinity", "\x01\xff\xfe?", "*****");
    const std::string text = "t,u,v,w\n0,0,0,-1\n1,0,0,-1\n2,0,0,-1\n" + bad;
    CAPTURE(bad);
    CHECK(history_of(text).size() == 3);
    CHECK_THROWS_WITH(read_text(text + "\n" + bad), Contains("h.txt:5: ") && Contains("diverged"));
    CHECK_THROWS_WITH(read_text("t,u,v,w\n1,0,0,-1\n2,***"), Contains("h.txt:3: holds stars"));
}

TEST_CASE("banners, footers and an overflow in a column that is not read do no harm", "[import]") {
    const std::string text = GENERATE(
        "********************\n* restarted *\n********************\n3 2 0 0 -1\n",
        "3 2 0 0 -1\n********************\nEnd of run\n********************\n",
        "3 2 0 0 -1\n----------\n==========\n\n##########\n##########\nrank 0 is done\nrank 1 is done\n",
        "3 2 0 0 -1\nstep t u v w\n- s m/s m/s m/s\n", "***** 2 0 0 -1\n");
    CAPTURE(text);
    CHECK(history_of("step t u v w\n1 0 0 0 -1\n2 1 0 0 -1\n" + std::string(text)).size() == 3);
}

TEST_CASE("what is ambiguous, damaged or past a limit is refused by its place and cause", "[import]") {
    const std::string start = "t,u,v,w\n1,0,0,1\n2,0,0,1\n";
    const std::string end = "\n4,0,0,1\n";
    const auto [text, options, cause] = GENERATE_COPY(table<std::string, std::string, std::string>({
        {"", "", "holds no rows"},
        {"1 2 3 4\n", "", "no header. Name the columns"},
        {"time,a,b,c\n1,2,3,4\n", "", R"(h.txt:1: no column named "u"; found time, a, b, c)"},
        {"t,u,v,w,omega_x,omega_y,omgea_z\n1,2,3,4,5,6,7\n", "", R"(no column named "omega_z")"},
        {"t,u,v,w,w\n1,2,3,4,5\n", "", "several columns"},
        {"t,u,v,w\n0,5,0,0,-1,3\n", "", "the header has 4 names, but the rows have 6"},
        {"step,u,v,w\n1,2,3,4\n", "", "--time-step"},
        {start, R"("columns": "w=9")", "no column 9"},
        {start, R"("columns": "u=4,w=4")", "two roles"},
        {start, R"("diameter": 1)", "only partly given"},
        {start, R"("density_ratio": 0.5)", "use the case custom"},
        {start + "3,0,,1" + end, "", R"(h.txt:4: v in column 3 is "")"},
        {start + "3,0,0,*****" + end, "", "h.txt:4: holds stars"},
        {start + "3,0,0,(1.5)" + end, "", "h.txt:4: w in column 4"},
        {start + "3,0,0" + end, "", "h.txt:4: has 3 cells"},
        {start + "3,0,0,#NUM!\n", "", "h.txt:4: w in column 4"},
        {"t,u,v,w\n5,0,0,1\n4,0,0,1\n3,0,0,1\n2,0,0,1\n1,0,0,1\n", "", "Sort them"},
        {"id,t,u,v,w\n1,1,0,0,1\n2,1,0,0,1\n", "", "--particle"},
        {"id,t,u,v,w\n1,1,0,0,1\n", R"("particle": 3)", "no rows of the particle"},
        {contents(sample("B_walberla/log_results.txt")), "", "setup.txt"},
        {"PK\x03\x04", "", "workbook"},
        {"\x1f\x8b\x08\x08", "", "cut off"},
        {std::string(5000, '\0'), "", "not text"},
        {std::string(2'000'000, '1'), "", "longer than the limit"},
        {std::string(20'000, '\n'), "", "within the limit"},
        {replaced(std::string(10'001, '1'), "1", "1,"), "", "columns, over the limit"},
    }));
    CHECK_THROWS_WITH(read_text(text, options), Contains(cause));
}

TEST_CASE("a file that is or unpacks past the limit is refused", "[import]") {
    const Scratch scratch;
    resize_file(scratch.write("sparse.csv", "t,u,v,w\n"), std::uintmax_t{17} << 30);
    CHECK_THROWS_WITH(read_file_with(scratch / "sparse.csv"), Contains("limit of 16 GiB"));
    // Members of a gzip file may follow each other.
    scratch.write("part", "t,u,v,w\n1,0,0,1\n#" + std::string(1'000'000, ' ') + "\n");
    REQUIRE(
        execute(scratch.path(), {"sh", "-c", "gzip part && for i in $(seq 99); do cat part.gz; done > bomb"})
            .status == 0);
    CHECK_THROWS_WITH(read_file_with(scratch / "bomb"), Contains("300 times its size"));
}

TEST_CASE("HDF5 datasets are read as columns, vectors, tables or lists of particles", "[import]") {
    const Scratch scratch;
    const History expected{{1, 2, 3, 4}, {{0, 1, 2}, {3, 4, 5}, {6, 7, 8}, {9, 10, 11}}};
    const auto read = [&](const std::string& name, const Shape& shape, const std::vector<double>& values,
                          const std::string& options) {
        Hdf5Writer file(scratch / "h.h5");
        file.write("sphere/time", expected.time);
        file.write(name, shape, values.data());
        file.commit();
        return distance(read_file_with(scratch / "h.h5", options).histories.front(), expected);
    };
    const std::vector<double> by_row{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11};
    CHECK(read("sphere/velocity", {4, 3}, by_row, "") == 0);
    CHECK(read("vel", {3, 4}, {0, 3, 6, 9, 1, 4, 7, 10, 2, 5, 8, 11}, "") == 0);
    CHECK(read("data", {4, 3}, by_row, R"("columns": "t=/sphere/time,u=data:1,v=data:2,w=3")") == 0);
    const std::vector<double> pairs{0, 0, 0, 0, 1, 2, 0, 0, 0, 3, 4, 5, 0, 0, 0, 6, 7, 8, 0, 0, 0, 9, 10, 11};
    CHECK(read("velocity", {4, 2, 3}, pairs, R"("particle": 1)") == 0);
    CHECK_THROWS_WITH(read("velocity", {4, 2, 3}, pairs, ""), Contains("--particle"));
    CHECK_THROWS_WITH(read("velocity", {8, 3}, pairs, ""),
                      Contains("has 8 rows, but the arrays before it have 4"));
}

TEST_CASE("numbers that look like other units or another frame get the option that would explain them",
          "[import]") {
    const std::string lattice =
        R"("format": "text", "columns": "t=1,u=5,v=6,w=7", "diameter": 24, "gravity": 0.00046076348)";
    const auto [name, options, hint] = GENERATE_COPY(table<std::string, std::string, std::string>({
        {"B_lethe.dat", "", "give --diameter, --gravity, --viscosity"},
        {"B_openfoam.dat", si, "give --up y."},
        {"B_openfoam.dat", si + R"(, "up": "y", "spin_unit": "rad")", "--spin-unit deg"},
        {"B_lethe.dat", R"("diameter": 0.2, "gravity": 981)", "give --diameter 0.002 --gravity 9.81."},
        {"B_walberla/log_results.txt", lattice, "with --inflow"},
        {"B.csv", R"("inflow": 1.3)", "leave out --inflow"},
        {"B.csv", si, "leave out --diameter"},
        {"B_liggghts.dump", si + R"(, "columns": "t=step")", "give --time-step"},
    }));
    CHECK_THAT(join(read_file_with(sample(name), options).notes), Contains(hint));
    CHECK_THAT(join(read_file_with(sample("B.csv")).notes), !Contains("If "));
}

TEST_CASE("check reads gzip from standard input in any locale, and says what it assumed", "[import]") {
    const Scratch scratch;
    const Outcome outcome = execute(
        scratch.path(),
        {"sh", "-c",
         R"(gzip -c "$1" | LC_ALL=de_DE.UTF-8 "$0" check - --case B --diameter 0.002 --gravity 9.81 --viscosity 1.11e-6 --columns omega_x=none)",
         std::string(SPHEREBENCH_BINARY_DIR) + "/bin/spherebench", sample("B_fluent.out")});
    CHECK(outcome.status == 0);
    CHECK_THAT(outcome.out,
               Contains("G = 178.46") && Contains("t=flow-time") && Contains("not checked: spin"));
}

TEST_CASE("paths with their resolutions and lattice scales make one run each", "[import]") {
    const Scratch scratch;
    for (const int cells : {16, 25}) {
        // With a gravity of 2 and a density ratio of 1.5, u_g is the root of the diameter.
        std::string text = "step u v w\n";
        for (int step = 0; step < 300; ++step)
            text += fmt::format("{} 0 0 {}\n", step, std::sqrt(cells) * (-1.285 + 1.0 / cells));
        scratch.write(std::to_string(cells), text);
    }
    const Outcome outcome =
        run_program(scratch, {"check", "16", "25", "--case", "A", "--resolution", "16,25", "--diameter",
                              "16,25", "--gravity", "2", "--time-step", "1", "--json"});
    CHECK_THAT(measured(outcome.run(0), "u_pV"), WithinAbs(-1.2225, 1e-9));
    CHECK_THAT(measured(outcome.run(1), "u_pV"), WithinAbs(-1.245, 1e-9));
}

TEST_CASE("list gives the cases in the user's units", "[import]") {
    // The gravity and u_ref of the waLBerla sample.
    CHECK_THAT(run_program(Scratch(), {"list", "--diameter", "24", "--viscosity", "0.01"}).out,
               Contains("0.000460763") && Contains("0.0743583"));
    CHECK(run_program(Scratch(), {"list", "--diameter", "24"}).status == 2);
}
