// numpy_arrays() of array_table.hpp.
#include <zip.h>

#include <algorithm>
#include <cstring>
#include <memory>

#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/harness/import/history/array_table.hpp"
#include "spherebench/harness/import/history/npy_header.hpp"
#include "spherebench/support/error.hpp"

namespace spherebench::harness {
namespace {

/// Gives the bytes of a whole .npy file.
using Bytes = std::function<const std::string&()>;

void add_arrays(const NpyHeader& header, const std::string& name, const Bytes& bytes,
                std::vector<Array>& arrays) {
    const std::size_t rank = header.shape.size();
    Shape strides(rank);
    for (std::size_t i = 0, stride = header.item_size; i < rank; ++i) {
        const std::size_t axis = header.fortran_order ? i : rank - 1 - i;
        strides[axis] = stride;
        stride *= header.shape[axis];
    }
    for (const NpyField& field : header.fields) {
        Array array{name + (name.empty() || field.name.empty() ? "" : "/") + field.name,
                    header.shape,
                    {},
                    !field.name.empty()};
        Shape steps = strides;
        if (array.is_member && rank > 0) {
            array.shape.push_back(field.count);
            steps.push_back(field.size);
        }
        array.read = [=, start = header.start + field.offset](const Slab& slab, double* values) {
            const char* first = bytes().data() + start;
            for (std::size_t axis = 0; axis < steps.size(); ++axis) first += slab.start[axis] * steps[axis];
            const auto along = static_cast<std::size_t>(
                std::max_element(slab.count.begin(), slab.count.end()) - slab.count.begin());
            for (std::size_t i = 0; i < slab.count[along]; ++i)
                values[i] = field.value_at(first + i * steps[along]);
        };
        if (!field.is_number()) array.read = nullptr;
        arrays.push_back(std::move(array));
    }
}

/// numpy.save to an open file appends an array. Moves the rows of all such arrays together, and returns the
/// header that they then have. Throws InputError if they are not rows of one table.
NpyHeader gather_appended(NpyHeader whole, std::string& bytes, const std::string& name) {
    for (std::size_t next = whole.end; next < bytes.size();) {
        const std::string_view rest = std::string_view(bytes).substr(next);
        const NpyHeader part =
            read_npy_header(rest, rest.size(), fmt::format("{}: what follows byte {}", name, next));
        const bool has_rows =
            whole.shape.size() > 1 || (!whole.shape.empty() && !whole.fields.front().name.empty());
        if (!has_rows || part.fields != whole.fields || part.item_size != whole.item_size ||
            whole.fortran_order || part.fortran_order || part.shape.size() != whole.shape.size() ||
            !std::equal(part.shape.begin() + 1, part.shape.end(), whole.shape.begin() + 1)) {
            throw InputError(
                "{}: holds several arrays, one after another, that are not rows of one table. Save them as "
                "one "
                "array, or by their names with numpy.savez",
                name);
        }
        std::memmove(&bytes[whole.end], &bytes[next + part.start], part.end - part.start);
        whole.end += part.end - part.start;
        whole.shape.front() += part.shape.front();
        next += part.end;
    }
    return whole;
}

/// A .npz file: a zip archive of .npy files.
class Archive {
public:
    Archive(std::string bytes, std::string name) : bytes_(std::move(bytes)), name_(std::move(name)) {
        zip_source_t* const source = zip_source_buffer_create(bytes_.data(), bytes_.size(), 0, nullptr);
        zip_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
        if (!zip_) zip_source_free(source);
        if (!zip_) refuse();
        if (size() > limit::columns)
            throw InputError("{}: has more than the limit of {} arrays. Save the sphere's alone", name_,
                             limit::columns);
    }

    std::size_t size() const { return static_cast<std::size_t>(zip_get_num_entries(zip_.get(), 0)); }

    zip_stat_t entry(std::size_t index) const {
        zip_stat_t stat;
        if (zip_stat_index(zip_.get(), index, 0, &stat) != 0) refuse();
        return stat;
    }

    /// At most the first `most` bytes of an entry.
    std::string read(std::size_t index, std::size_t most) const {
        const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(zip_.get(), index, 0),
                                                                     zip_fclose);
        const std::size_t size = entry(index).size;
        std::string bytes(std::min(most, size), '\0');
        if (!file || zip_fread(file.get(), bytes.data(), bytes.size()) != std::ssize(bytes)) refuse();
        // The checksum is compared at the end.
        if (char more = 0; most >= size && zip_fread(file.get(), &more, 1) != 0) refuse();
        return bytes;
    }

    const std::string& unpacked(std::size_t index) {
        if (const auto known = unpacked_.find(index); known != unpacked_.end()) return known->second;
        const std::size_t most =
            std::clamp(limit::inflation * bytes_.size(), limit::small_file_bytes, limit::numpy_bytes);
        if (entry(index).size > most - total_) {
            throw InputError(
                "{}: unpacks to more than the limit of {} times its size, or of {} GiB. Save fewer rows, "
                "with numpy.savez",
                name_, limit::inflation, limit::numpy_bytes >> 30);
        }
        total_ += entry(index).size;
        return unpacked_[index] = read(index, most);
    }

private:
    [[noreturn]] void refuse() const {
        throw InputError("{}: is damaged or cut off. Save it again with numpy.savez", name_);
    }

    std::string bytes_;
    std::string name_;
    std::unique_ptr<zip_t, void (*)(zip_t*)> zip_{nullptr, zip_discard};
    std::map<std::size_t, std::string> unpacked_;
    std::size_t total_ = 0;
};

}  // namespace

std::vector<Array> numpy_arrays(std::string bytes, const std::string& name) {
    std::vector<Array> arrays;
    if (bytes.starts_with(npy_magic)) {
        NpyHeader header = read_npy_header(bytes, bytes.size(), name);
        const bool is_appended = !header.fields.empty() && header.end < bytes.size();
        if (is_appended) header = gather_appended(header, bytes, name);
        const auto all = std::make_shared<const std::string>(std::move(bytes));
        add_arrays(
            header, "", [all]() -> const std::string& { return *all; }, arrays);
        for (Array& array : arrays) array.is_member = array.is_member || is_appended;
    } else {
        const auto archive = std::make_shared<Archive>(std::move(bytes), name);
        for (std::size_t i = 0; i < archive->size() && arrays.size() <= limit::columns; ++i) {
            const zip_stat_t entry = archive->entry(i);
            const std::string_view file = entry.name;
            if (!file.ends_with(".npy")) continue;
            add_arrays(
                read_npy_header(archive->read(i, limit::line_bytes), entry.size,
                                fmt::format("{}: {}", name, file)),
                std::string(file.substr(0, file.size() - 4)),
                [archive, i]() -> const std::string& { return archive->unpacked(i); }, arrays);
        }
    }
    if (arrays.size() > limit::columns)
        throw InputError("{}: has more than the limit of {} fields. Save the sphere's alone", name,
                         limit::columns);
    // The columns that can be read come first, for --columns counts them.
    std::stable_partition(arrays.begin(), arrays.end(),
                          [](const Array& array) { return array.read != nullptr; });
    if (arrays.empty() || !arrays.front().read) {
        throw InputError(
            "{}: holds no array of float32, float64 or integers, and pickled objects are never read. Save it "
            "with "
            "astype(float)",
            name);
    }
    return arrays;
}

}  // namespace spherebench::harness
