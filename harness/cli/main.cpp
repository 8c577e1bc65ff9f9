#include "spherebench/harness/cli/command.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/memory.hpp"
#include "spherebench/support/secrets.hpp"
#include "spherebench/support/text.hpp"
#include "spherebench/support/write_error.hpp"

int main(int argc, char** argv) {
    using namespace spherebench;
    using namespace spherebench::harness;
    const MemoryGuard guard;
    try {
        guard_streams();
        command_secrets().add_words({argv + 1, argv + argc});
        const int status = parse_and_run(argc, argv, [](Command& program) {
            program.example("run a bundled solver on a short case, and judge it.",
                            {"run fixed-100 --solver axisymmetric"});
            define_list(program);
            define_run(program);
            define_check(program);
            define_reference(program);
            define_table(program);
            define_compare(program);
            define_bless(program);
            define_xdmf(program);
            define_plugin(program);
        });
        require_streams_written();
        return status;
    } catch (const std::exception& error) {
        const bool memory = is_lack_of_memory(error);
        fmt::print(stderr, "spherebench: {}\n",
                   memory ? describe_lack_of_memory() : printable(command_secrets().mask(error.what())));
        return memory || is_failed_write(error) || dynamic_cast<const InputError*>(&error) != nullptr ? 2 : 3;
    }
}
