#pragma once

#include <chrono>
#include <cstdint>
#include <exception>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "sim/campaign/layout.hpp"

namespace understudy::campaign {

/// One replication of one variant: what is computed, saved or lost as a whole.
struct Unit {
    int variant = 0;
    int replication = 0;
};

/// The append-only file in which finished units are kept, and from which every table is assembled.
///
/// A record is a line `<kind><size> <CRC-32>`, both in 8 hex digits, and that many bytes. An `H` describes the columns
/// of all that follows: the first record is one, and a later version that resumes adds its own. A `P` is a piece of a
/// unit's output. A `U` completes a unit: `<variant> <replication>`, then a line `<offset> <size> <stream>` for each of
/// its pieces. So a kill or a full disk can only tear the tail, which the next writer cuts off. Nothing is ever
/// rewritten: older pieces are migrated as they are read. All methods may be called from several threads.
class Journal {
public:
    enum class Access { read, append };

    struct Piece {
        std::string stream;
        std::int64_t offset = 0;
        std::int64_t size = 0;
    };

    /// Throws InputError if the file has columns that `layout` lacks, and std::system_error if it cannot be used.
    Journal(std::string path, const Layout& layout, Access access);
    Journal(const Journal&) = delete;
    Journal& operator=(const Journal&) = delete;
    ~Journal();

    bool has(Unit unit) const;
    /// The units that an earlier version wrote, with fewer columns or tables.
    std::int64_t migrated_units() const { return migrated_units_; }
    std::vector<Piece> pieces(Unit unit) const;
    std::string read(const Piece& piece) const;

    /// All of one of the unit's streams.
    std::string read(Unit unit, std::string_view stream) const;

    Piece add_piece(const std::string& stream, std::string_view bytes);
    void complete(Unit unit, const std::vector<Piece>& pieces);
    void sync() const;

private:
    bool scan(const Layout& layout);
    void index(Unit unit, std::int64_t offset);
    bool read_at(std::int64_t offset, std::string& bytes) const;
    bool read_record(std::int64_t offset, char& kind, std::string& payload) const;
    std::int64_t append(char kind, std::string_view payload);

    std::string path_;
    int descriptor_ = -1;
    mutable std::mutex mutex_;
    std::int64_t size_ = 0;
    std::exception_ptr failure_;                      ///< after a failed write, nothing may follow the torn record
    std::map<int, std::vector<std::int64_t>> units_;  ///< by variant and replication, the offset of its `U`, or 0
    std::map<std::int64_t, Migration> migrations_;    ///< by the offset from which each applies
    std::int64_t migrated_units_ = 0;
    std::chrono::steady_clock::time_point synced_;
};

/// Takes one unit's output, by stream.
class UnitOutput {
public:
    virtual ~UnitOutput() = default;
    virtual void write(const std::string& stream, std::string_view text) = 0;
};

/// Collects it, and moves it to the journal as it grows.
class UnitWriter : public UnitOutput {
public:
    UnitWriter(Journal& journal, Unit unit) : journal_(journal), unit_(unit) {}

    void write(const std::string& stream, std::string_view text) override;
    void complete();

private:
    Journal& journal_;
    Unit unit_;
    std::map<std::string, std::string> buffers_;
    std::vector<Journal::Piece> pieces_;
};

}  // namespace understudy::campaign
