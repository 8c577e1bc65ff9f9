#include "spherebench/axisymmetric/program.hpp"

int main(int argc, char** argv) {
    return spherebench::protocol::solver_main(argc, argv, spherebench::axisymmetric::program());
}
