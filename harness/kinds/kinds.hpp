#pragma once

#include "spherebench/harness/judge/criteria.hpp"

/// The kinds of case. Each is defined in a file of this folder, and no other code asks which one it has.
namespace spherebench::harness {

const Kind &settling_kind(), &fixed_kind(), &release_kind(), &drop_kind(), &tank_kind();
/// The release and the drop under a torque.
const Kind &torque_kind(), &torque_drop_kind();

inline std::vector<const Kind*> all_kinds() {
    return {&settling_kind(), &fixed_kind(),  &release_kind(),    &drop_kind(),
            &tank_kind(),     &torque_kind(), &torque_drop_kind()};
}

}  // namespace spherebench::harness
