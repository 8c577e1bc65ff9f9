#include "import/reading.hpp"

using namespace spherebench;
using namespace spherebench::testing;

namespace {

/// What write_arrays.py writes.
const Scratch& arrays() {
    static const Scratch folder;
    static const Outcome outcome =
        execute(folder.path(), {SPHEREBENCH_SOURCE_DIR "/tests/tools/python",
                                SPHEREBENCH_SOURCE_DIR "/tests/import/write_arrays.py"});
    INFO(outcome.err);
    REQUIRE(outcome.status == 0);
    return folder;
}

void check_values(const History& history) {
    History expected;
    for (int row = 0; row < 12; ++row) {
        expected.time.push_back(row + 1);
        expected.velocity.push_back({10.0 * row + 4, 10.0 * row + 5, 10.0 * row + 6});
        expected.spin.push_back({10.0 * row + 7, 10.0 * row + 8, 10.0 * row + 9});
    }
    CHECK(distance(history, expected) == 0);
    CHECK(norm(history.position.at(11) - Vec3{111, 112, 113}) == 0);
}

}  // namespace

TEST_CASE("every layout that NumPy and h5py write gives the same history", "[arrays][needs-h5py]") {
    int count = 0;
    for (const Path& file : std::filesystem::directory_iterator(arrays().path())) {
        CAPTURE(file);
        if (file.filename().string().starts_with("good-")) {
            check_values(read_file_with(file).histories.front());
            ++count;
        } else if (file.filename().string().starts_with("two-")) {
            check_values(read_file_with(file, R"("particle": 1)").histories.front());
            CHECK_THROWS_WITH(read_file_with(file), Contains("--particle"));
            ++count;
        }
    }
    CHECK(count == 20);
    const History negative =
        read_file_with(arrays() / "negative.npy", R"("columns": "t=1,u=2,v=3,w=4")").histories.front();
    CHECK(norm(negative.velocity.back() - Vec3{-1, -200, -32768}) == 0);
}

TEST_CASE("a NumPy file that is cut anywhere is refused", "[arrays][needs-h5py]") {
    const std::string whole = contents(arrays() / GENERATE("good-mixed.npy", "good-columns.npz"));
    for (std::size_t length = 1; length < whole.size(); length += 41)
        CHECK_THROWS_AS(read_text(whole.substr(0, length)), InputError);
}

TEST_CASE("NumPy files that are ambiguous, damaged or past a limit are refused with the cause",
          "[arrays][needs-h5py]") {
    CHECK_THROWS_WITH(read_file_with(arrays() / "seven.npy"), Contains("7 columns") && Contains("--columns"));
    CHECK_THROWS_WITH(read_file_with(arrays() / "pickled.npy"), Contains("pickled"));
    CHECK_THROWS_WITH(read_file_with(arrays() / "bomb.npz"), Contains("300 times its size"));
    const std::string plain = contents(arrays() / "good-plain.npy");
    CHECK_THROWS_WITH(read_text(replaced(plain, "(12, 10), }       ", "(9999999999, 10),}")),
                      Contains("limit of 16 GiB"));
    std::string archive = contents(arrays() / "good-unnamed.npz");
    archive[500] ^= 1;
    CHECK_THROWS_WITH(read_text(archive), Contains("damaged"));
    const Scratch scratch;
    resize_file(scratch.write("large.npy", plain), std::uintmax_t{5} << 30);
    CHECK_THROWS_WITH(read_file_with(scratch / "large.npy"), Contains("limit of 4 GiB"));
}
