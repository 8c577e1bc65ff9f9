#include "helpers/catch.hpp"
#include "helpers/program.hpp"
#include "spherebench/harness/import/common/binary.hpp"
#include "spherebench/harness/import/common/input_file.hpp"
#include "spherebench/support/unicode.hpp"

using namespace spherebench;
using namespace spherebench::testing;

TEST_CASE("a pattern finds files in order, in a folder of any name, and stays within it") {
    const Scratch scratch;
    const Path folder = scratch / "a[1]*\\";
    create_directory(folder);
    for (const char* name : {"a[1]*\\/f10", "a[1]*\\/f9", "a[1]*\\/.f", "f1"}) scratch.write(name, "");
    CHECK(harness::find_files(folder, "./*") == std::vector{folder / "f9", folder / "f10"});
    CHECK(harness::find_files(folder, ".*") == std::vector{folder / ".f"});
    for (const Path& outside : {Path("../f?"), Path(".*/f?/"), scratch / "f?"})
        CHECK(harness::find_files(folder, outside).empty());
    CHECK(harness::find_files(folder, "../f?", true) == std::vector{folder / "../f1"});
}

TEST_CASE("binary numbers keep their sign and size in either byte order") {
    CHECK(harness::load_number("\xFF\xFE", 'i', 2, true) == -2);
    CHECK(harness::load_number("\xFF\xFE", 'u', 2, false) == 0xFEFF);
    CHECK(harness::load_number("\x80", 'i', 1, false) == -128);
    CHECK(harness::load_number("\xBF\xC0\0\0", 'f', 4, true) == -1.5);
    CHECK(harness::load_number("\0\0\0\0\0\0\xF8\x3F", 'f', 8, false) == 1.5);
}

TEST_CASE("only a byte-order mark selects UTF-16") {
    const std::string unmarked{'t', '\0'};
    CHECK(decode_text("\xFF\xFE" + unmarked) == "t");
    CHECK(decode_text(unmarked) == unmarked);
}
