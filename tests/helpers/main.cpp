#define CATCH_CONFIG_RUNNER
#include <cstdlib>

#include "helpers/catch.hpp"

int main(int argc, char** argv) {
    // The tests share their computed references, and leave the user's alone.
    ::setenv("SPHEREBENCH_CACHE", SPHEREBENCH_BINARY_DIR "/tests/cache", 1);
    return Catch::Session().run(argc, argv);
}
