#pragma once

#include <string>
#include <string_view>

namespace understudy::analysis {

/// A file that appears under its name only when it is whole and on disk. Until then it is `<name>.part`.
/// Every method throws std::system_error, naming the file, if the system refuses.
class AtomicFile {
public:
    static constexpr std::string_view partial_suffix = ".part";

    explicit AtomicFile(std::string path);
    AtomicFile(const AtomicFile&) = delete;
    AtomicFile& operator=(const AtomicFile&) = delete;
    ~AtomicFile();  ///< without `commit`, removes the partial file

    void write(std::string_view text);
    void commit();

private:
    void flush();

    std::string path_;
    std::string partial_path_;
    std::string buffer_;
    int descriptor_ = -1;
    bool committed_ = false;
};

void write_atomically(const std::string& path, std::string_view text);

/// Writes all of `bytes` to an open file, or throws std::system_error naming `path`.
void write_fully(int descriptor, std::string_view bytes, const std::string& path);

/// Throws std::system_error for `errno`: "cannot <action> <path>: <reason>".
[[noreturn]] void throw_file_error(std::string_view action, const std::string& path);

}  // namespace understudy::analysis
