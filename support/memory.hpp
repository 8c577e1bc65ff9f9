#pragma once

#include <exception>
#include <string>

/// Limits on memory, and what a program says when it meets one.
namespace spherebench {

/// The bytes that this process may use: the least of the machine's memory, the limits of its control groups
/// and its limit on address space.
double memory_limit();

/// Whether memory could not be had: for data, a thread's stack or a new process.
bool is_lack_of_memory(const std::exception& error);

/// A message that names the limit and the remedy.
std::string describe_lack_of_memory();

/// While it exists, an allocation that fails where no exception can be caught also ends the program with that
/// message and status 2. This covers OpenMP regions, destructors, and libraries that call exit().
class MemoryGuard {
public:
    MemoryGuard();
    MemoryGuard(const MemoryGuard&) = delete;
    MemoryGuard& operator=(const MemoryGuard&) = delete;
    ~MemoryGuard();
};

}  // namespace spherebench
