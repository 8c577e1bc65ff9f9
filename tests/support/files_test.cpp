#include "spherebench/support/files.hpp"

#include "helpers/catch.hpp"
#include "helpers/scratch.hpp"
#include "spherebench/support/write_error.hpp"

using namespace spherebench;
using namespace spherebench::testing;

TEST_CASE("a file is written through its links, and keeps its mode") {
    const Scratch scratch;
    const Path target = scratch.write("shared/b.json", "old");
    const Path users = scratch.write("shared/b.json.partial", "mine");
    const auto mode = static_cast<std::filesystem::perms>(0640);
    permissions(target, mode);
    create_symlink("b.json", scratch / "shared/near");
    create_symlink("shared/near", scratch / "far");
    write_file(scratch / "far", "new");
    CHECK(is_symlink(scratch / "far"));
    CHECK(read_file(target, 10) == "new");
    CHECK(status(target).permissions() == mode);
    CHECK(read_file(users, 10) == "mine");

    remove(target);
    write_file(scratch / "far", "anew");
    CHECK(read_file(target, 10) == "anew");
}

TEST_CASE("a loop of links or a folder is not written") {
    const Scratch scratch;
    create_symlink("loop", scratch / "loop");
    CHECK_THROWS_AS(write_file(scratch / "loop", ""), WriteError);
    CHECK_THROWS_AS(write_file(scratch.path(), ""), WriteError);
}
