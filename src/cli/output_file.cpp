#include "cli/output_file.h"

#include <fcntl.h>
#include <fmt/format.h>

#include <cstring>

#include "core/error.h"

namespace ribbon::cli {

OutputFile::OutputFile(const std::filesystem::path& path) : path_(path) {
  std::error_code absent;
  const auto found = status(path, absent);
  if (path == "-") {
    file_ = Descriptor(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0));
  } else if (exists(found) && !is_regular_file(found)) {
    file_ = Descriptor(open(path.c_str(), O_WRONLY | O_CLOEXEC));
  } else {
    if (exists(found)) path_ = canonical(path);  // Replace the file, not a link to it.
    draft_ = fmt::format("{}.{}.part", path_.string(), getpid());
    file_ = Descriptor(open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  }
  if (!file_) fail();
}

OutputFile::~OutputFile() {
  if (!draft_.empty()) unlink(draft_.c_str());
}

void OutputFile::write(ByteView bytes) {
  if (!file_.write_all(bytes)) fail();
}

void OutputFile::commit() {
  if (!draft_.empty() && rename(draft_.c_str(), path_.c_str()) != 0) fail();
  draft_.clear();
}

void OutputFile::fail() const {
  throw Error(fmt::format("Cannot write {}: {}.", path_.string(), std::strerror(errno)));
}

}  // namespace ribbon::cli
