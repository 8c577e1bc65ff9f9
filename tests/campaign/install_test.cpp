#include <set>

#include "campaign/background.hpp"
#include "spherebench/support/text.hpp"

using namespace spherebench;
using namespace spherebench::testing;
namespace fs = std::filesystem;

namespace {

const Path source = SPHEREBENCH_SOURCE_DIR;
const Path build = SPHEREBENCH_BINARY_DIR;

/// The output of a command that must succeed.
std::string must(const Path& folder, const Words& command) {
    const Outcome outcome = execute(folder, command);
    INFO(join(command, " ") << "\n" << outcome.out << outcome.err);
    REQUIRE(outcome.status == 0);
    return outcome.out;
}

Path install_and_move(const Scratch& scratch) {
    must(scratch.path(), {"cmake", "--install", build, "--prefix", scratch / "first"});
    fs::rename(scratch / "first", scratch / "moved tree");
    return scratch / "moved tree";
}

/// Both solvers start, and the reference data judge.
void check_tree_works(const Path& prefix) {
    const Scratch elsewhere;
    fs::create_symlink(prefix / "bin/spherebench", elsewhere / "link");
    for (const Words& solver : {small_sem, small_ibm})
        CHECK(execute(elsewhere.path(), Words{"./link", "run", "A", "--duration", "0.1"} + solver).status ==
              4);
    must(elsewhere.path(), Words{"./link"} + stub_run(elsewhere, settle));
}

void check_example_builds(const Scratch& scratch, const Words& options) {
    must(scratch.path(), Words{"cmake", "-S", source / "examples/cmake-project", "-B", "build"} + options);
    must(scratch.path(), {"cmake", "--build", "build", "--parallel", "2"});
    CHECK(must(scratch.path(), {"build/settling_test"}) == "steady-vertical at -1.0000\n");
}

}  // namespace

TEST_CASE("an installed tree has all the data, works when moved, and serves find_package", "[.][install]") {
    const Scratch scratch;
    const Path prefix = install_and_move(scratch);
    for (const Path& file :
         fs::recursive_directory_iterator(build / "share", fs::directory_options::follow_directory_symlink)) {
        const bool is_data = contains({".json", ".csv", ".py", ".md"}, file.extension().string()) &&
                             file.string().find("_cache") == std::string::npos;
        if (is_data) CHECK((contents(prefix / file.lexically_relative(build)) == contents(file)));
    }
    CHECK_FALSE(exists(prefix / "share/spherebench/reference/cases.cpp"));
    for (const Path& file : fs::recursive_directory_iterator(prefix)) {
        CAPTURE(file);
        CHECK_FALSE(is_symlink(file));
        if (file.extension() == ".cmake")
            CHECK(contents(file).find(source.string() + "/") == std::string::npos);
    }
    check_tree_works(prefix);
    check_example_builds(scratch, {"-DCMAKE_PREFIX_PATH=" + prefix.string()});
}

TEST_CASE("the installed headers are those of the manual, and each compiles by itself", "[.][install]") {
    const Scratch scratch;
    const Path include = install_and_move(scratch) / "include";
    std::set<Path> listed;
    for (const std::string& word : split(contents(source / "docs/install.md"), '`')) {
        if (word.ends_with(".hpp") && !word.starts_with("spherebench/"))
            listed.insert(include / "spherebench" / word);
    }
    std::set<Path> installed;
    for (const Path& file : fs::recursive_directory_iterator(include)) {
        if (!is_directory(file)) installed.insert(file);
    }
    CHECK(installed.contains(include / "spherebench/metrics/recirculation.hpp"));
    CHECK(installed == listed);
    for (const Path& header : installed) {
        scratch.write("one.cpp", "#include <" + header.lexically_relative(include).string() + ">\n");
        must(scratch.path(), {SPHEREBENCH_COMPILER, "-std=c++20", "-fsyntax-only", "-I", include, "one.cpp"});
    }
}

TEST_CASE("the archive holds a working tree", "[.][install]") {
    const Scratch scratch;
    must(scratch.path(), {"cpack", "--config", build / "CPackConfig.cmake", "-G", "TGZ"});
    must(scratch.path(),
         {"sh", "-c", "mkdir tar && tar -C tar --strip-components=1 -xf spherebench-*.tar.gz"});
    check_tree_works(scratch / "tar");
}

TEST_CASE("the .deb holds a working tree, and names its libraries", "[needs-deb]") {
    const Scratch scratch;
    must(scratch.path(), {"cpack", "--config", build / "CPackConfig.cmake", "-G", "DEB"});
    CHECK_THAT(must(scratch.path(), {"sh", "-c", "dpkg-deb --field spherebench_*.deb Depends"}),
               Contains("libhdf5") && Contains("libgomp") && Contains("liblzf"));
    must(scratch.path(), {"sh", "-c", "dpkg-deb --extract spherebench_*.deb deb"});
    check_tree_works(scratch / "deb/usr");
}

TEST_CASE("FetchContent builds the libraries alone, from a git URL", "[.][install]") {
    const Scratch scratch;
    const Path origin = scratch / "origin";
    create_directory(origin);
    // A repository of its own holds uncommitted work too.
    for (const char* name : {"CMakeLists.txt", "cmake", "metrics", "solvers", "support"})
        fs::copy(source / name, origin / name, fs::copy_options::recursive);
    must(origin, {"git", "init", "--initial-branch=main"});
    must(origin, {"git", "add", "."});
    must(origin, {"git", "-c", "user.name=test", "-c", "user.email=test@localhost", "-c",
                  "commit.gpgsign=false", "commit", "-m", "test"});
    check_example_builds(scratch,
                         {"-DSPHEREBENCH_URL=file://" + origin.string(),
                          "-DBoost_ROOT=" + Path(SPHEREBENCH_BOOST_INCLUDE_DIR).parent_path().string()});
    CHECK_FALSE(exists(scratch / "build/_deps/spherebench-build/bin"));
}

TEST_CASE("--version names the version and the commit") {
    const std::string line = run_program(Scratch(), {"--version"}).out;
    CHECK_THAT(line, Catch::Matchers::Matches(
                         R"(spherebench \d+\.\d+\.\d+ \(commit ([0-9a-f]{12}(-dirty)?|unknown)\)\n)"));
    const Outcome head = execute(source, {"git", "rev-parse", "HEAD"});
    if (exists(source / ".git") && head.status == 0) CHECK_THAT(line, Contains(head.out.substr(0, 12)));
}

TEST_CASE("bash completes commands, flags, cases and choices") {
    const auto [typed, offered] = GENERATE(table<Words, std::string>({
        {Words{"ru"}, "run"},
        {Words{"run", "B"}, "B BL BS"},
        {Words{"run", "A", "--resu"}, "--resume"},
        {Words{"run", "--resume", "cu"}, "custom"},
        {Words{"run", "--scheduler", ""}, "local slurm"},
        {Words{"run", "--solver", "=", "i"}, "ibm"},
        {Words{"run", "--reference", "p"}, "paper"},
        {Words{"run", "--out", ""}, ""},
        {Words{"check", "x.csv", "--case", "D"}, "D DL DS"},
    }));
    const std::string script =
        R"(source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _spherebench; echo "${COMPREPLY[*]}")";
    CHECK(must(source, Words{"bash", "-c", script, "cmake/completion.sh", program} + typed) ==
          offered + "\n");
}
