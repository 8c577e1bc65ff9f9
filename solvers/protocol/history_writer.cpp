#include "spherebench/protocol/history_writer.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <vector>

#include "spherebench/support/error.hpp"

namespace spherebench::protocol {

HistoryWriter::HistoryWriter(Path file, std::uint64_t bytes, bool of_force)
    : path_(std::move(file)), bytes_(bytes), of_force_(of_force) {
    if (bytes > 0 && (!exists(path_) || file_size(path_) < bytes)) {
        throw InputError(
            "{}: is shorter than when the checkpoint was written. Restore it, or start the run again",
            path_.string());
    }
    descriptor_ = ::open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
    if (descriptor_ < 0 || ::ftruncate(descriptor_, static_cast<off_t>(bytes)) != 0) throw_write_error(path_);
    if (bytes == 0) write(of_force ? "t,fx,fy,fz\n" : "t,x,y,z,u,v,w,omega_x,omega_y,omega_z\n");
}

HistoryWriter::~HistoryWriter() {
    ::close(descriptor_);
}

void HistoryWriter::append(double time, const SphereState& sphere) {
    std::string row = fmt::format("{:.12g}", time);
    for (const Vector& vector : of_force_ ? std::vector{sphere.force.value_or(Vector{})}
                                          : std::vector{sphere.position, sphere.velocity, sphere.spin}) {
        for (const double value : vector) row += fmt::format(",{:.10g}", value + 0.0);
    }
    write(row + "\n");
}

std::uint64_t HistoryWriter::sync() {
    if (::fsync(descriptor_) != 0 && errno != EINVAL) throw_write_error(path_);
    return bytes_;
}

void HistoryWriter::write(std::string_view text) {
    while (!text.empty()) {
        const ssize_t written = ::write(descriptor_, text.data(), text.size());
        if (written < 0) throw_write_error(path_);
        text.remove_prefix(static_cast<std::size_t>(written));
        bytes_ += static_cast<std::uint64_t>(written);
    }
}

}  // namespace spherebench::protocol
