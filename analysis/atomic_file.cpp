#include "analysis/atomic_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

namespace understudy::analysis {

void throw_file_error(std::string_view action, const std::string& path) {
    const int code = errno;
    throw std::system_error(code, std::generic_category(), "cannot " + std::string(action) + " " + path);
}

void write_fully(int descriptor, std::string_view bytes, const std::string& path) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) throw_file_error("write", path);
        if (written > 0) bytes.remove_prefix(written);
    }
}

AtomicFile::AtomicFile(std::string path)
    : path_(std::move(path)),
      partial_path_(path_ + std::string(partial_suffix)),
      descriptor_(::open(partial_path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC | O_NOFOLLOW, 0666)) {
    if (descriptor_ < 0) throw_file_error("write", path_);
}

AtomicFile::~AtomicFile() {
    if (descriptor_ >= 0) ::close(descriptor_);
    if (!committed_) ::unlink(partial_path_.c_str());
}

void AtomicFile::write(std::string_view text) {
    constexpr std::size_t buffer_size = 1 << 16;
    buffer_ += text;
    if (buffer_.size() >= buffer_size) flush();
}

void AtomicFile::flush() {
    write_fully(descriptor_, buffer_, path_);
    buffer_.clear();
}

void AtomicFile::commit() {
    flush();
    if (::fsync(descriptor_) != 0 || ::close(std::exchange(descriptor_, -1)) != 0) throw_file_error("write", path_);
    if (std::rename(partial_path_.c_str(), path_.c_str()) != 0) throw_file_error("write", path_);
    committed_ = true;
}

void write_atomically(const std::string& path, std::string_view text) {
    AtomicFile file(path);
    file.write(text);
    file.commit();
}

}  // namespace understudy::analysis
