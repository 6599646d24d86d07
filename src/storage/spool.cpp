#include "storage/spool.h"

#include <fcntl.h>
#include <fmt/format.h>

#include <cstring>
#include <fstream>

#include "core/refusal.h"
#include "storage/stored_file.h"

namespace ribbon::storage {
namespace {

/// A record grows by no block as a rule, so this goes a long way.
constexpr std::uint64_t reserve_size = mebibyte;

}  // namespace

Spool::Spool(std::filesystem::path directory, const SpoolLimits& limits,
             std::function<void()> make_room)
    : directory_(std::move(directory)), limits_(limits), make_room_(std::move(make_room)) {
  create_private_directory(directory_);
  std::error_code read_only;
  for (const auto& upload : std::filesystem::directory_iterator(directory_))
    remove_all(upload, read_only);
  renew_reserve();
}

void Spool::store_record(const std::function<void()>& store) {
  try {
    store();
  } catch (const Refusal&) {
    {
      const std::lock_guard lock(reserve_mutex_);
      has_reserve_ = false;
      unlink(reserve_path().c_str());
    }
    store();
  }
}

void Spool::renew_reserve() {
  const std::lock_guard lock(reserve_mutex_);
  std::error_code unknown;
  if (has_reserve_ || space(directory_, unknown).available < 2 * reserve_size) return;
  const Descriptor file(
      open(reserve_path().c_str(), O_WRONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600));
  if (!file) return;
  leave_to_directory_owner(file, reserve_path());
  has_reserve_ = posix_fallocate(file.get(), 0, reserve_size) == 0;
}

std::unique_ptr<SpoolFile> Spool::create(std::uint64_t expected_size) {
  if (expected_size > 0) check_room(expected_size, expected_size);
  check_room(0, 0);
  const std::filesystem::path path = new_upload_path();
  Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600));
  if (!file) throw Error(fmt::format("Cannot store the document: {}.", std::strerror(errno)));
  leave_to_directory_owner(file, path);
  return std::make_unique<SpoolFile>(*this, path, std::move(file), 0);
}

std::filesystem::path Spool::new_upload_path() {
  std::filesystem::path path = directory_ / fmt::format("upload-{}", ++uploads_);
  unlink(path.c_str());  // A start on a read-only disk could not clear the last run's away.
  return path;
}

std::unique_ptr<SpoolFile> Spool::link(const std::filesystem::path& original) {
  std::error_code failure;
  const std::uint64_t size = file_size(original, failure);
  if (failure) return nullptr;
  // It counts in full, since it may outlive the original.
  check_room(size, size);
  const std::filesystem::path path = new_upload_path();
  create_hard_link(original, path, failure);
  return failure ? nullptr : std::make_unique<SpoolFile>(*this, path, Descriptor(), size);
}

std::unique_ptr<SpoolFile> Spool::copy(const std::filesystem::path& original) {
  if (auto linked = link(original)) return linked;
  auto upload = create();
  std::ifstream file(original, std::ios::binary);
  Bytes piece(64 << 10);
  while (file) {
    file.read(reinterpret_cast<char*>(piece.data()), std::ssize(piece));
    upload->append(ByteView(piece).first(file.gcount()));
  }
  if (!file.eof()) throw Error("Cannot read the stored document.");
  return upload;
}

std::unique_ptr<SpoolFile> Spool::adopt(const std::filesystem::path& path) {
  std::error_code absent;
  const std::uint64_t size = file_size(path, absent);
  if (absent) return nullptr;
  auto file = std::make_unique<SpoolFile>(*this, path, Descriptor(), size);
  file->keep(true);
  return file;
}

void Spool::check_room(std::uint64_t document_size, std::uint64_t growth) {
  if (document_size > limits_.document_size) {
    throw Refusal(Refusal::Cause::too_large,
                  fmt::format("The document is larger than {} MiB: send it in parts.",
                              limits_.document_size / mebibyte));
  }
  const auto spool_full = [&] { return used_ + growth > limits_.spool_size; };
  const auto disk_full = [&] {
    return space(directory_).available < limits_.disk_reserve + growth;
  };
  if (!spool_full() && !disk_full()) return;
  make_room_();
  if (spool_full()) {
    throw Refusal(Refusal::Cause::no_space,
                  fmt::format("The spool's {} MiB are full: try again when some jobs have printed.",
                              limits_.spool_size / mebibyte));
  }
  if (disk_full()) {
    throw Refusal(
        Refusal::Cause::no_space,
        "The server's disk is full: free some space, or try again when some jobs have printed.");
  }
}

SpoolFile::SpoolFile(Spool& spool, std::filesystem::path path, Descriptor upload,
                     std::uint64_t size)
    : spool_(spool), path_(std::move(path)), upload_(std::move(upload)), size_(size) {
  spool_.used_ += size_;
}

SpoolFile::~SpoolFile() {
  spool_.used_ -= size_;
  if (!keep_) unlink(path_.c_str());
}

void SpoolFile::append(ByteView bytes) {
  spool_.check_room(size_ + bytes.size(), bytes.size());
  write_fully(upload_, bytes, path_);
  size_ += bytes.size();
  spool_.used_ += bytes.size();
}

void SpoolFile::finish() {
  upload_ = Descriptor();
  sync_to_disk(path_);
}

void SpoolFile::move_to(const std::filesystem::path& path) {
  rename(path_, path);
  path_ = path;
}

}  // namespace ribbon::storage
