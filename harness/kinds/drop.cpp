#include "spherebench/harness/kinds/kinds.hpp"
const spherebench::harness::Kind& spherebench::harness::drop_kind() {
    return release_kind();
}
