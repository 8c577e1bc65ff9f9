#pragma once

namespace spherebench::simd {

/// Replaces this program by its build for the widest vectors that the processor has, or for those that
/// $SPHEREBENCH_SIMD names. Exits with status 2 if it names any that cannot run. Call it first.
///
/// PROGRAM is the narrowest build, and the others lie beside it as PROGRAM-avx2 and PROGRAM-avx512. They are
/// whole programs because a linker keeps one copy of each inline function, and might keep a wide one.
void start_widest(char** argv);

}  // namespace spherebench::simd
