#pragma once

#include "spherebench/support/files.hpp"

namespace spherebench::harness {

inline constexpr const char* lock_name = ".lock";

/// The sole right to write into a folder. The kernel frees it when its holders die, so it is never stale.
class FolderLock {
public:
    /// Waits for at most `seconds`, or until an interrupt. On a file system without locks it warns, and
    /// counts as held.
    FolderLock(const Path& folder, double seconds);
    FolderLock(const FolderLock&) = delete;
    FolderLock& operator=(const FolderLock&) = delete;
    ~FolderLock();

    bool held() const { return held_; }

    /// Lets the processes started from now on keep the lock, should they outlive this one.
    void share_with_children() const;

private:
    int descriptor_;
    bool held_ = false;
};

}  // namespace spherebench::harness
