#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "spherebench/support/files.hpp"

/// HDF5 files of attributes on the root and datasets named by their paths, such as "u/values". Safe to use
/// from several threads, even with a library that is not, and on file systems without locks.
namespace spherebench {

using Shape = std::vector<std::size_t>;

/// A box within a dataset.
struct Slab {
    Shape start;
    Shape count;
};

/// Writes a file whole or not at all: it gets its name only in commit(). A failure throws an error that names
/// the file.
class Hdf5Writer {
public:
    /// Starts the file, with its `format` attribute.
    explicit Hdf5Writer(Path file);
    Hdf5Writer(const Hdf5Writer&) = delete;
    Hdf5Writer& operator=(const Hdf5Writer&) = delete;
    ~Hdf5Writer();

    void attribute(const std::string& name, double value);
    void attribute(const std::string& name, std::span<const double> values);
    void attribute(const std::string& name, const std::string& text);

    /// Writes a whole dataset of float or double.
    template <class Real>
    void write(const std::string& name, const Shape& shape, const Real* values) {
        create<Real>(name, shape);
        write_slab(name, {Shape(shape.size(), 0), shape}, values);
    }
    void write(const std::string& name, const std::vector<double>& values) {
        write(name, {values.size()}, values.data());
    }

    /// Creates a dataset to be filled piece by piece, so that a large field needs no copy.
    template <class Real>
    void create(const std::string& name, const Shape& shape);
    template <class Real>
    void write_slab(const std::string& name, const Slab& slab, const Real* values);

    void commit();

private:
    void check(std::int64_t status) const;
    void write_attribute(const std::string& name, std::int64_t type, std::int64_t space, const void* data);

    Path path_;
    std::int64_t file_ = -1;
};

/// Reads numbers of any stored type. Whatever is missing or malformed throws an InputError that names it.
class Hdf5Reader {
public:
    /// Opens the file, and refuses a newer `format`.
    explicit Hdf5Reader(Path file);
    /// Opens another program's file, whose `format` may mean anything.
    struct Foreign {};
    Hdf5Reader(Path file, Foreign);
    Hdf5Reader(const Hdf5Reader&) = delete;
    Hdf5Reader& operator=(const Hdf5Reader&) = delete;
    ~Hdf5Reader();

    const Path& path() const { return path_; }

    /// An attribute is the root's, or is named after its group: "Steps/NSteps".
    bool has_attribute(const std::string& name) const;
    double number(const std::string& name) const { return numbers(name, 1).front(); }
    /// An attribute that must hold `count` numbers.
    std::vector<double> numbers(const std::string& name, std::size_t count) const;
    std::string text(const std::string& name) const;

    bool has(const std::string& name) const;
    /// The names within a group, in alphabetical order; none if there is no such group.
    std::vector<std::string> members(const std::string& group, std::size_t limit) const;
    Shape shape(const std::string& name) const;
    /// A whole dataset, which must hold at most `limit` values.
    std::vector<double> read(const std::string& name, std::size_t limit = std::size_t{1} << 27) const;
    /// A box of a dataset, as float or double.
    template <class Real>
    void read_slab(const std::string& name, const Slab& slab, Real* values) const;

private:
    std::int64_t check(std::int64_t status, const std::string& name, const char* problem) const;
    std::int64_t dataset(const std::string& name) const;

    Path path_;
    std::int64_t file_ = -1;
    /// The datasets that were used last. They stay open, so that a packed chunk is unpacked once.
    mutable std::vector<std::pair<std::string, std::int64_t>> datasets_;
};

}  // namespace spherebench
