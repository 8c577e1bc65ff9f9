#include "spherebench/protocol/spinning.hpp"
#include "spherebench/sem/program.hpp"
#include "spherebench/simd/widths.hpp"

int main(int argc, char** argv) {
    spherebench::simd::start_widest(argv);
    spherebench::protocol::limit_spinning(argv);
    return spherebench::protocol::solver_main(argc, argv, spherebench::sem::program());
}
