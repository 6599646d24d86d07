#include "legacy/raw/mapped_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/mman.h>

#include <cstring>

#include "core/descriptor.h"
#include "core/error.h"

namespace ribbon::legacy {

MappedFile::MappedFile(const std::filesystem::path& path)
    : size_(static_cast<std::size_t>(file_size(path))) {
  if (size_ == 0) return;
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  address_ = file ? mmap(nullptr, size_, PROT_READ, MAP_PRIVATE, file.get(), 0) : MAP_FAILED;
  if (address_ == MAP_FAILED) {
    throw Error(fmt::format("Cannot read the upload back: {}.", std::strerror(errno)));
  }
}

MappedFile::~MappedFile() {
  if (size_ > 0) munmap(address_, size_);
}

}  // namespace ribbon::legacy
