
#include <algorithm>
#include <chrono>
#include <span>

#include "spherebench/harness/import/common/limits.hpp"
#include "spherebench/harness/import/history/history_formats.hpp"
#include "spherebench/support/error.hpp"
#include "spherebench/support/text.hpp"

namespace spherebench::harness {
namespace {

/// What `--columns t=...` says to take each file's time from its name.
constexpr const char* time_in_name = "filename";

constexpr std::array vectors{std::pair{role::position, &RawRows::position},
                             std::pair{role::velocity, &RawRows::main},
                             std::pair{role::spin, &RawRows::spin}};

/// What a glance at a file shows.
struct Piece {
    Path file;
    /// Pieces that follow each other mostly share these.
    std::shared_ptr<const std::vector<Column>> columns;
    std::size_t time_column = ColumnMap::absent;
    std::size_t id_column = ColumnMap::absent;
    double start = 0;
    /// Its place among the files that were given.
    std::size_t order = 0;
};

/// The folder's name if that is a number, as OpenFOAM has it; else the last number in the file's name.
double number_in_name(const Path& file) {
    const std::string stem = (file.extension() == ".gz" ? file.stem() : file).stem().string();
    const std::size_t end = stem.find_last_of("0123456789") + 1;
    std::optional<double> last;
    for (std::size_t start = end; start-- > 0;) {
        const std::string_view text = std::string_view(stem).substr(start, end - start);
        if (text.find_first_of("0123456789") == 0 && parse_number(text)) last = parse_number(text);
    }
    const std::optional<double> folder =
        parse_number(absolute(file).lexically_normal().parent_path().filename().string());
    // Steps may lie together in a folder that is named for its resolution.
    return folder && (!last || file.extension() == ".info") ? *folder : last.value_or(NAN);
}

/// Names three columns that have no names, or only x, y and z, after their file: "velocity_1.txt".
void name_after_file(std::vector<Column>& columns, const Piece& piece) {
    if (columns.size() != 4 || piece.time_column != 0) return;
    const std::string stem = simplified(piece.file.stem().string());
    const auto has = [&](const char* word) { return stem.find(word) != std::string::npos; };
    const bool spins = has("omega") || has("spin") || has("angularvel") || has("angvel") || has("rotvel");
    const char* const vector = spins ? "omega" : has("vel") ? "velocity" : has("pos") ? "position" : nullptr;
    for (std::size_t c = 0; c < 3 && vector != nullptr; ++c) {
        Column& column = columns[c + 1];
        if (!column.name.empty() && column.key != role::names[role::position + c]) return;
        column.name = fmt::format("{}_{}", vector, "xyz"[c]);
        column.key = simplified(column.name);
    }
}

/// `filled` gets what the format adds to the options.
Piece glance_at(const Path& file, const ImportOptions& options, std::optional<ImportOptions>& filled) {
    Piece piece{file};
    const auto choose = [&](std::vector<Column> columns, const ImportOptions& own) {
        ImportOptions keys{.of_force = own.of_force, .time_step = own.time_step, .steady = own.steady};
        for (const char* key : {"t", "id"}) {
            if (own.columns.contains(key)) keys.columns[key] = own.columns.at(key);
        }
        const bool by_name = keys.columns.contains("t") && keys.columns["t"] == time_in_name;
        if (by_name) keys.columns["t"] = "none";
        const ColumnMap found = match_columns(columns, keys);
        const bool is_bare =
            std::all_of(columns.begin(), columns.end(), [](const Column& c) { return c.name.empty(); });
        piece.time_column = is_bare && !keys.columns.contains("t") ? 0 : found.index[role::time];
        piece.id_column = found.index[role::id];
        ColumnMap map;
        map.index[role::time] = piece.time_column;
        const bool is_missed = (keys.columns.contains("t") && !by_name) || std::isnan(number_in_name(file));
        if (!map.has(role::time) && (is_missed || (found.counts_steps && !by_name)))
            map.problem = by_name ? "its name holds no number. Name the time's column with --columns t=..."
                                  : found.problem;
        name_after_file(columns, piece);
        piece.columns = std::make_shared<const std::vector<Column>>(std::move(columns));
        return map;
    };
    const Recording glance = read_history(file, options, {choose, number_in_name(file), true});
    piece.start = glance.rows.time.front();
    if (!std::isfinite(piece.start))
        throw InputError("{}: its first time is not finite. Check whether the solver diverged",
                         file.string());
    if (!filled) filled = glance.options;
    return piece;
}

bool is_same_time(double a, double b) {
    return a == b || std::abs(a - b) <= 1e-5 * std::abs(a);
}

bool have_same_columns(const Piece& a, const Piece& b) {
    return std::equal(a.columns->begin(), a.columns->end(), b.columns->begin(), b.columns->end(),
                      [](const Column& x, const Column& y) { return x.name == y.name && x.unit == y.unit; });
}

/// Makes the rows as many as the other's, if a killed writer explains the difference.
void shorten(Recording& longer, const Recording& other, std::vector<std::string>& notes) {
    RawRows& rows = longer.rows;
    const std::size_t kept = other.rows.size();
    if (rows.size() <= kept) return;
    const std::optional<double> until = other.options.until;
    const double end = other.rows.time.back();
    const bool is_wanted = !until || end < *until * (1 - 1e-8);
    const bool diverges = rows.first_not_finite(kept - 1).has_value();
    if (is_wanted && (diverges || rows.size() - kept > 1 + kept / 100)) {
        throw InputError(
            "{}: goes on for {} rows after the end of {}{}. Give files of the same times, or --until {:.9g}",
            longer.name, rows.size() - kept, other.name,
            diverges ? ", and holds a NaN or an infinity there" : "", end);
    }
    if (is_wanted)
        notes.push_back(fmt::format("Warning: {} ends {} rows before {}, so those were dropped.", other.name,
                                    rows.size() - kept, longer.name));
    rows.time.resize(kept);
    for (const auto& [first, column] : vectors) (rows.*column).resize(std::min((rows.*column).size(), kept));
}

/// Adds the columns of `part` to those of `whole`. What each lacks is zero.
void add_beside(Recording& whole, Recording part) {
    shorten(whole, part, whole.notes);
    shorten(part, whole, whole.notes);
    const auto [ours, theirs] =
        std::mismatch(whole.rows.time.begin(), whole.rows.time.end(), part.rows.time.begin(), is_same_time);
    if (ours != whole.rows.time.end()) {
        throw InputError(
            "{}: starts at the same time as {}, but its row {} is at {:.9g} and not {:.9g}. Write them at "
            "the same times",
            part.name, whole.name, ours - whole.rows.time.begin() + 1, *theirs, *ours);
    }
    for (const auto& [first, column] : vectors) {
        const std::vector<metrics::Vec3>& more = part.rows.*column;
        (whole.rows.*column).resize(std::max((whole.rows.*column).size(), more.size()));
        for (std::size_t row = 0; row < more.size(); ++row)
            (whole.rows.*column)[row] = (whole.rows.*column)[row] + more[row];
    }
    if (part.map.has_any(role::spin)) whole.options.spin_unit = part.options.spin_unit;
    whole.notes.insert(whole.notes.end(), part.notes.begin(), part.notes.end());
    whole.doubts.insert(whole.doubts.end(), part.doubts.begin(), part.doubts.end());
}

/// The columns of pieces that stand side by side, and for each its piece and its place in that.
struct Spread {
    std::vector<Column> columns;
    std::vector<std::pair<const Piece*, std::size_t>> origins;
};

Spread spread_out(std::span<const Piece> pieces) {
    Spread spread;
    for (const Piece& piece : pieces) {
        const bool is_first = &piece == pieces.data();
        if (!is_first && !piece.columns->back().name.empty() && have_same_columns(piece, *(&piece - 1))) {
            throw InputError(
                "{}: has the same columns as {}, and starts at the same time. Give one particle's files; "
                "or, if they are realizations, leave out --join",
                piece.file.string(), (&piece - 1)->file.string());
        }
        for (std::size_t i = 0; i < piece.columns->size(); ++i) {
            if (i == piece.time_column && !is_first) continue;
            spread.columns.push_back((*piece.columns)[i]);
            spread.origins.emplace_back(&piece, i);
        }
    }
    // A time that is in the files' names comes last.
    if (pieces.front().time_column == ColumnMap::absent) spread.columns.emplace_back("file name");
    return spread;
}

Recording read_side_by_side(std::span<const Piece> pieces, const ImportOptions& options,
                            ImportOptions filled) {
    const Spread spread = spread_out(pieces);
    filled.columns["t"] = std::to_string(std::min(pieces.front().time_column, spread.columns.size() - 1) + 1);
    filled.columns["id"] = "none";
    const ColumnMap joined = match_columns(spread.columns, filled);
    if (!joined.problem.empty()) {
        throw InputError("{}{}: {}", pieces.front().file.string(),
                         pieces.size() > 1 ? " and what stands beside it" : "", joined.problem);
    }
    std::optional<Recording> whole;
    for (const Piece& piece : pieces) {
        ColumnMap map;
        map.index[role::time] = piece.time_column;
        map.index[role::id] = piece.id_column;
        for (std::size_t role = role::position; role < role::id; ++role) {
            for (const std::size_t term : joined.terms(role)) {
                if (term >= spread.origins.size() || spread.origins[term].first != &piece) continue;
                if (map.has(role)) map.addends.push_back({role, spread.origins[term].second});
                if (!map.has(role)) map.index[role] = spread.origins[term].second;
            }
        }
        if (!map.has_any(role::position) && !map.has_any(role::velocity) && !map.has_any(role::spin))
            continue;
        Recording part =
            read_history(piece.file, options, {[&](const auto&, const auto&) { return map; }, piece.start});
        if (whole) {
            add_beside(*whole, std::move(part));
        } else {
            whole = std::move(part);
        }
    }
    if (!whole)
        throw InputError("{}: has no column of the velocity. Correct --columns",
                         pieces.front().file.string());
    whole->map = joined;
    return std::move(*whole);
}

void require_alike(const Recording& first, const Recording& later) {
    if (first.basis && later.basis &&
        (first.basis->speed != later.basis->speed || first.basis->area != later.basis->area ||
         norm(first.basis->directions[2] - later.basis->directions[2]) > 0)) {
        throw InputError(
            "{}: has another magUInf, Aref or dragDir than the earlier files. Give files of one run",
            later.name);
    }
    for (std::size_t role = 0; role < role::id; ++role) {
        if (first.map.has(role) == later.map.has(role) &&
            first.map.columns[role].unit == later.map.columns[role].unit &&
            first.options.spin_unit == later.options.spin_unit)
            continue;
        throw InputError(
            "{}: differs from the earlier files in its column {}, or in that one's unit. Give files of one "
            "run, "
            "or leave a vector out, as with --columns x=none",
            later.name, role::names[role]);
    }
}

std::vector<Piece> glance_at_all(const std::vector<Path>& files, const ImportOptions& options,
                                 std::optional<ImportOptions>& filled, std::vector<Path>& empty) {
    if (files.size() > limit::joined_files) {
        throw InputError("{} and {} more: are over the limit of {} files. Keep every tenth",
                         files.front().string(), files.size() - 1, limit::joined_files);
    }
    std::vector<Piece> pieces;
    for (const Path& file : files) {
        Piece piece;
        try {
            piece = glance_at(file, options, filled);
        } catch (const EmptyHistory&) {
            empty.push_back(file);
            if (empty.size() == files.size()) throw;
            continue;
        }
        if (!pieces.empty() && have_same_columns(piece, pieces.back())) piece.columns = pieces.back().columns;
        piece.order = pieces.size();
        pieces.push_back(std::move(piece));
    }
    return pieces;
}

/// Files that are copied or unpacked together differ in age by less than this, in any order.
constexpr std::chrono::seconds same_age{2};

Divergences::Source source_of(const Piece& earlier, const Piece& later) {
    return {earlier.file.string(), last_write_time(earlier.file) > last_write_time(later.file) + same_age};
}

/// A solver may stop before its first row, and a dump is empty until the sphere is inserted. But a dump that
/// is empty later has lost the sphere.
void tell_of_empty_files(const std::vector<Path>& empty, const Path& first, Recording& whole) {
    if (empty.empty()) return;
    whole.notes.push_back(
        fmt::format("Warning: {}{} left out, for lack of any row of data.", empty.front().string(),
                    empty.size() > 1 ? fmt::format(" and {} more were", empty.size() - 1) : " was"));
    if (!contains({"lammps", "liggghts"}, whole.format) ||
        whole.options.until.value_or(HUGE_VAL) <= whole.rows.time.back())
        return;
    const auto lost = std::ranges::find_if(
        empty, [&](const Path& file) { return number_in_name(file) > number_in_name(first); });
    if (lost == empty.end()) return;
    whole.doubts.push_back(fmt::format(
        "{} holds no atom, although earlier dumps do. The sphere left the box, or the run diverged. To judge "
        "the fall until then, give --until {:.9g}.",
        lost->string(), whole.rows.time.back()));
}

}  // namespace

Recording join_histories(const std::vector<Path>& files, const ImportOptions& options) {
    for (const Path& file : files) {
        std::error_code missing;
        if (file == "-" || is_fifo(file, missing))
            throw InputError("--join reads each file twice, so it cannot read a pipe. Save it as a file");
    }
    if (std::optional<Recording> columns = join_columns(files, options)) return std::move(*columns);
    std::optional<ImportOptions> filled;
    std::vector<Path> empty;
    std::vector<Piece> pieces = glance_at_all(files, options, filled, empty);
    std::sort(pieces.begin(), pieces.end(), [](const Piece& a, const Piece& b) { return a.start < b.start; });

    Recording whole{.name = files.front().string()};
    if (files.size() > 1) whole.name += fmt::format(" and {} more", files.size() - 1);
    Recorder recorder(whole);
    for (auto first = pieces.begin(), end = first; first != pieces.end(); first = end) {
        // Steps may lie closer than two writers' rounding, so files of the same columns need the very same
        // time.
        end = std::find_if(first, pieces.end(), [&](const Piece& piece) {
            return piece.start != first->start &&
                   (!is_same_time(piece.start, first->start) || have_same_columns(piece, *first));
        });
        std::sort(first, end, [](const Piece& a, const Piece& b) { return a.order < b.order; });
        const Recording stretch = read_side_by_side({first, end}, options, filled.value_or(options));
        if (first == pieces.begin()) {
            whole.map = stretch.map;
            whole.options = stretch.options;
            whole.format = stretch.format;
            whole.basis = stretch.basis;
            whole.is_from_openfoam = stretch.is_from_openfoam;
            whole.has_force_on_fluid = stretch.has_force_on_fluid;
            whole.steps_between_rows = stretch.steps_between_rows;
        }
        require_alike(whole, stretch);
        if (!std::isnan(stretch.stated_reynolds)) whole.stated_reynolds = stretch.stated_reynolds;
        recorder.add(row_of(stretch.rows, 0),
                     source_of(first == pieces.begin() ? *first : *(first - 1), *first));
        for (std::size_t row = 1; row < stretch.rows.size(); ++row) recorder.add(row_of(stretch.rows, row));
        for (const std::string& doubt : stretch.doubts) {
            if (whole.doubts.size() < 10) whole.doubts.push_back(doubt);
        }
        for (const std::string& note : stretch.notes) {
            if (whole.notes.size() < 10) whole.notes.push_back(note);
        }
    }
    recorder.finish();
    tell_of_empty_files(empty, pieces.front().file, whole);
    return whole;
}

}  // namespace spherebench::harness
