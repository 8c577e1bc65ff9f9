#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "spherebench/harness/import/field/file_bytes.hpp"

/// The arrays of any file, as streams of numbers. Every failure is an InputError that names the place.
namespace spherebench::harness {

using Sink = std::function<void(std::span<const double>)>;

/// Numbers that are decoded only when they are asked for, and then in small batches.
struct Numbers {
    std::size_t count = 0;
    /// The file and the array, for messages.
    std::string place;
    /// Gives all `count` numbers, or throws. If the file is clearly too short for them, it throws before it
    /// gives any, so that a damaged file cannot make its reader allocate much memory.
    std::function<void(const Sink&)> stream;
};

/// Hands single numbers to a sink in batches. Call flush() after the last.
class Batch {
public:
    explicit Batch(const Sink& sink) : sink_(sink) {}

    void push(double value) {
        values_[count_++] = value;
        if (count_ == values_.size()) flush();
    }
    void flush();

private:
    const Sink& sink_;
    std::array<double, 3 * 512> values_;
    std::size_t count_ = 0;
};

/// How a number is stored.
struct NumberType {
    enum Kind { real, integer, natural, bit } kind = real;
    std::size_t bytes = 4;
    bool big_endian = false;

    std::size_t size_of(std::size_t count) const { return kind == bit ? (count + 7) / 8 : count * bytes; }
    /// The bits of the number at `first`.
    std::uint64_t bits(const char* first) const;
    /// Decodes at most `most` whole numbers, and returns how many.
    std::size_t decode(std::string_view data, std::size_t most, const Sink& sink) const;
};

/// `data` starts with the numbers, and lies in something that `owner` keeps.
Numbers binary_numbers(const SharedBytes& owner, std::string_view data, NumberType type, std::size_t count,
                       const std::string& place);
/// Round brackets count as blanks. If `exactly`, no more text may follow.
Numbers text_numbers(const std::shared_ptr<const void>& owner, std::string_view text, std::size_t count,
                     const std::string& place, bool exactly = false);

/// The first of each part, then the second of each, and so on.
Numbers interleaved(const std::vector<Numbers>& parts);
/// The numbers at first + i steps[0] + j steps[1] + ..., with the last index running fastest.
Numbers strided(const Numbers& source, std::size_t first, const std::vector<std::size_t>& counts,
                const std::vector<std::size_t>& steps);

/// As float, double, or an unsigned type, in which they must be whole and fit. They follow `before`.
template <class Number>
std::vector<Number> load(const Numbers& numbers, std::vector<Number> before = {});

/// Removes the next word from `text`, and returns it.
std::string_view take_word(std::string_view& text);
/// Removes one number, or `count` of them, from `text`. `place` names them in errors.
double take_number(std::string_view& text, const std::string& place);
std::vector<double> take_numbers(std::string_view& text, std::size_t count, const std::string& place);
/// The value, which must be whole and from 0 to `most`.
std::size_t as_count(double value, std::size_t most, const std::string& place);

}  // namespace spherebench::harness
