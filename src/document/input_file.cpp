#include "document/input_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "core/error.h"

namespace ribbon::document {

// Without O_NONBLOCK, opening a named pipe would wait for a writer.
InputFile::InputFile(const std::filesystem::path& path)
    : path_(path), descriptor_(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
  struct stat status{};
  if (!descriptor_ || fstat(descriptor_.get(), &status) != 0) {
    const std::string cause = std::generic_category().message(errno);
    throw DocumentError(fmt::format("Cannot read {}: {}.", path.string(), cause));
  }
  if (!S_ISREG(status.st_mode)) {
    throw DocumentError(fmt::format("Cannot read {}: it is not a regular file.", path.string()));
  }
  size_ = status.st_size;
}

std::size_t InputFile::read(std::uint64_t offset, std::span<std::uint8_t> into) const noexcept {
  std::size_t done = 0;
  while (done < into.size()) {
    const ssize_t count = pread(descriptor_.get(), &into[done], into.size() - done,
                                static_cast<off_t>(offset + done));
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) break;
    done += count;
  }
  return done;
}

Bytes InputFile::read(std::uint64_t offset, std::size_t most) const {
  Bytes bytes(most);
  bytes.resize(read(offset, bytes));
  return bytes;
}

Bytes InputFile::read_all() const {
  Bytes bytes = read(0, static_cast<std::size_t>(size_));
  if (bytes.size() != size_)
    throw DocumentError(fmt::format("Cannot read {} to its end.", path_.string()));
  return bytes;
}

// libjpeg-turbo leaves its fast entropy decoder within a few KiB of the end of each buffer.
FileCursor::FileCursor(const InputFile& file, std::uint64_t offset)
    : file_(file), next_(offset), buffer_(128 * 1024) {}

ByteView FileCursor::take(std::size_t most) noexcept {
  if (ready_.empty()) {
    ready_ = ByteView(buffer_).first(file_.read(next_, buffer_));
    next_ += ready_.size();
  }
  const ByteView taken = ready_.first(std::min(most, ready_.size()));
  ready_ = ready_.subspan(taken.size());
  return taken;
}

bool FileCursor::fill(std::span<std::uint8_t> into) noexcept {
  while (!into.empty()) {
    const ByteView taken = take(into.size());
    if (taken.empty()) return false;
    std::copy(taken.begin(), taken.end(), into.begin());
    into = into.subspan(taken.size());
  }
  return true;
}

}  // namespace ribbon::document
