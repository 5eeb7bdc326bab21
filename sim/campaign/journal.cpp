#include "sim/campaign/journal.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <charconv>
#include <sstream>
#include <utility>

#include "analysis/atomic_file.hpp"
#include "scenarios/text/input_error.hpp"
#include "scenarios/text/limits.hpp"

namespace understudy::campaign {
namespace {

constexpr std::int64_t head_size = 19;
constexpr std::size_t piece_size = 1 << 18;
constexpr std::uint32_t largest_record = 1 << 28;

std::string head_of(char kind, std::string_view payload) {
    const auto checksum = crc32_z(kind, reinterpret_cast<const Bytef*>(payload.data()), payload.size());
    return fmt::format("{}{:08x} {:08x}\n", kind, payload.size(), checksum);
}

}  // namespace

Journal::Journal(std::string path, const Layout& layout, Access access) : path_(std::move(path)) {
    const int mode = access == Access::read ? O_RDONLY : O_RDWR | O_CREAT | O_APPEND | O_NOFOLLOW;
    descriptor_ = ::open(path_.c_str(), mode | O_CLOEXEC, 0666);
    if (descriptor_ < 0 && access == Access::read && errno == ENOENT) return;
    if (descriptor_ < 0) analysis::throw_file_error("open", path_);
    try {
        const bool is_current = scan(layout);
        if (access == Access::read) return;
        if (::ftruncate(descriptor_, size_) != 0) analysis::throw_file_error("write", path_);
        if (!is_current) migrations_[append('H', layout.text())] = {};
    } catch (...) {
        ::close(descriptor_);
        throw;
    }
}

Journal::~Journal() {
    if (descriptor_ >= 0) ::close(descriptor_);
}

bool Journal::read_at(std::int64_t offset, std::string& bytes) const {
    for (std::size_t done = 0; done < bytes.size();) {
        const ssize_t count =
            ::pread(descriptor_, bytes.data() + done, bytes.size() - done, offset + static_cast<off_t>(done));
        if (count == 0) return false;
        if (count < 0 && errno != EINTR) analysis::throw_file_error("read", path_);
        if (count > 0) done += count;
    }
    return true;
}

bool Journal::read_record(std::int64_t offset, char& kind, std::string& payload) const {
    std::string head(head_size, '\0');
    std::uint32_t size = 0;
    if (!read_at(offset, head) || std::from_chars(&head[1], &head[9], size, 16).ptr != &head[9] ||
        size > largest_record) {
        return false;
    }
    kind = head[0];
    payload.resize(size);
    return read_at(offset + head_size, payload) && head == head_of(kind, payload);
}

/// Returns whether the journal ends in this very layout.
bool Journal::scan(const Layout& layout) {
    bool is_current = false;
    char kind = 0;
    for (std::string payload; read_record(size_, kind, payload); size_ += head_size + std::ssize(payload)) {
        if (size_ == 0 || kind == 'H') {
            const std::optional<Migration> migration = layout.migration_from(payload);
            if (!migration) {
                throw scenarios::InputError({path_},
                                            "its tables have other columns than this version and config would write; a "
                                            "later version may have written it");
            }
            migrations_[size_] = *migration;
            is_current = payload == layout.text();
        }
        Unit unit;
        if (kind == 'U' && std::istringstream(payload) >> unit.variant >> unit.replication && unit.replication >= 0 &&
            unit.replication < scenarios::max_replications) {
            index(unit, size_);
            migrated_units_ += is_current ? 0 : 1;
        }
    }
    return is_current;
}

void Journal::index(Unit unit, std::int64_t offset) {
    std::vector<std::int64_t>& offsets = units_[unit.variant];
    if (unit.replication >= std::ssize(offsets)) offsets.resize(unit.replication + 1);
    offsets[unit.replication] = offset;
}

bool Journal::has(Unit unit) const {
    const std::scoped_lock lock(mutex_);
    const auto offsets = units_.find(unit.variant);
    return offsets != units_.end() && unit.replication < std::ssize(offsets->second) &&
           offsets->second[unit.replication] > 0;
}

std::vector<Journal::Piece> Journal::pieces(Unit unit) const {
    std::unique_lock lock(mutex_);
    const std::int64_t offset = units_.at(unit.variant).at(unit.replication);
    lock.unlock();
    char kind = 0;
    std::string payload;
    if (!read_record(offset, kind, payload)) throw std::runtime_error(path_ + " changed while it was read");
    std::istringstream lines(payload.substr(payload.find('\n')));
    std::vector<Piece> pieces;
    for (Piece piece; lines >> piece.offset >> piece.size >> piece.stream;) pieces.push_back(piece);
    return pieces;
}

std::string Journal::read(const Piece& piece) const {
    std::string bytes(piece.size, '\0');
    if (!read_at(piece.offset, bytes)) throw std::runtime_error(path_ + " changed while it was read");
    return std::prev(migrations_.upper_bound(piece.offset))->second.apply(piece.stream, std::move(bytes));
}

std::string Journal::read(Unit unit, std::string_view stream) const {
    std::string bytes;
    for (const Piece& piece : pieces(unit)) {
        if (piece.stream == stream) bytes += read(piece);
    }
    return bytes;
}

/// Returns the record's offset.
std::int64_t Journal::append(char kind, std::string_view payload) {
    const std::string record = head_of(kind, payload).append(payload);
    const std::scoped_lock lock(mutex_);
    if (failure_) std::rethrow_exception(failure_);
    try {
        analysis::write_fully(descriptor_, record, path_);
    } catch (...) {
        failure_ = std::current_exception();
        throw;
    }
    return std::exchange(size_, size_ + std::ssize(record));
}

Journal::Piece Journal::add_piece(const std::string& stream, std::string_view bytes) {
    return {stream, append('P', bytes) + head_size, std::ssize(bytes)};
}

void Journal::complete(Unit unit, const std::vector<Piece>& pieces) {
    std::string payload = fmt::format("{} {}\n", unit.variant, unit.replication);
    for (const Piece& piece : pieces) payload += fmt::format("{} {} {}\n", piece.offset, piece.size, piece.stream);
    const std::int64_t offset = append('U', payload);

    // What is written survives a kill. Only a crash of the machine needs the disk, which is too slow for every unit.
    const auto now = std::chrono::steady_clock::now();
    std::unique_lock lock(mutex_);
    index(unit, offset);
    if (now - synced_ < std::chrono::seconds(5)) return;
    synced_ = now;
    lock.unlock();
    sync();
}

void Journal::sync() const {
    if (::fsync(descriptor_) != 0) analysis::throw_file_error("write", path_);
}

void UnitWriter::write(const std::string& stream, std::string_view text) {
    std::string& buffer = buffers_[stream];
    buffer += text;
    if (buffer.size() < piece_size) return;
    pieces_.push_back(journal_.add_piece(stream, buffer));
    buffer.clear();
}

void UnitWriter::complete() {
    for (const auto& [stream, buffer] : buffers_) {
        if (!buffer.empty()) pieces_.push_back(journal_.add_piece(stream, buffer));
    }
    journal_.complete(unit_, pieces_);
}

}  // namespace understudy::campaign
