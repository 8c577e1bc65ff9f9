#include "spherebench/support/data_folder.hpp"

namespace spherebench {

Path data_folder() {
    static const Path folder =
        std::filesystem::read_symlink("/proc/self/exe").parent_path().parent_path() / "share" / "spherebench";
    return folder;
}

}  // namespace spherebench
