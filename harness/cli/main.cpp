#include "spherebench/harness/cli/commands.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/memory.hpp"
#include "spherebench/support/text.hpp"

int main(int argc, char** argv) {
    using namespace spherebench;
    using namespace spherebench::harness;
    const MemoryGuard guard;
    try {
        return parse_and_run(argc, argv, [](Command& program) {
            define_list(program);
            define_run(program);
            define_check(program);
            define_table(program);
            define_bless(program);
            define_xdmf(program);
            define_plugin(program);
        });
    } catch (const std::exception& error) {
        const bool memory = is_lack_of_memory(error);
        fmt::print(stderr, "spherebench: {}\n", memory ? describe_lack_of_memory() : printable(error.what()));
        return memory || dynamic_cast<const InputError*>(&error) != nullptr ? 2 : 3;
    }
}
