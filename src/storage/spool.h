#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <memory>
#include <mutex>

#include "core/bytes.h"
#include "core/descriptor.h"

namespace ribbon::storage {

class SpoolFile;

struct SpoolLimits {
  std::uint64_t document_size = 1024 * mebibyte;
  /// For all queues together.
  std::uint64_t spool_size = 8192 * mebibyte;
  /// Uploads leave this much of the disk free, so that accepted jobs can record their progress.
  std::uint64_t disk_reserve = 16 * mebibyte;
};

/// The disk space that documents share.
class Spool {
 public:
  /// Empties `directory` of the uploads that a power cut left there. `make_room` is called before
  /// an upload is refused for lack of space.
  Spool(std::filesystem::path directory, const SpoolLimits& limits,
        std::function<void()> make_room);

  /// An empty file to upload into. Throws Refusal if `expected_size` bytes cannot be taken now.
  std::unique_ptr<SpoolFile> create(std::uint64_t expected_size = 0);
  /// An upload with the content of a file that no longer changes. Where the file system allows, it
  /// is a hard link, and nothing is written again.
  std::unique_ptr<SpoolFile> copy(const std::filesystem::path& original);
  /// A document from an earlier run, or null if there is none at `path`.
  std::unique_ptr<SpoolFile> adopt(const std::filesystem::path& path);

  /// Calls `store`, and if the disk is full calls it again with the space of a file that is kept
  /// for this: uploads leave room for the records, but another program may not.
  void store_record(const std::function<void()>& store);
  /// Sets that space aside again, if it has been used and there is room.
  void renew_reserve();

 private:
  friend class SpoolFile;
  [[nodiscard]] std::filesystem::path reserve_path() const {
    return directory_.parent_path() / "reserve";
  }
  std::filesystem::path new_upload_path();
  /// Null if the file system cannot link it.
  std::unique_ptr<SpoolFile> link(const std::filesystem::path& original);
  void check_room(std::uint64_t document_size, std::uint64_t growth);

  const std::filesystem::path directory_;
  const SpoolLimits limits_;
  const std::function<void()> make_room_;
  std::atomic<std::uint64_t> used_ = 0;
  std::atomic<unsigned> uploads_ = 0;
  std::mutex reserve_mutex_;
  bool has_reserve_ = false;
};

/// One document on disk. It is deleted with this object, unless it is being kept.
class SpoolFile {
 public:
  SpoolFile(Spool& spool, std::filesystem::path path, Descriptor upload, std::uint64_t size);
  SpoolFile(const SpoolFile&) = delete;
  SpoolFile& operator=(const SpoolFile&) = delete;
  ~SpoolFile();

  /// Throws Refusal past a limit.
  void append(ByteView bytes);
  /// Ends the upload, and puts the content on the disk.
  void finish();
  void move_to(const std::filesystem::path& path);
  /// Whether the file outlives this object.
  void keep(bool keep) { keep_ = keep; }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  Spool& spool_;
  std::filesystem::path path_;
  Descriptor upload_;
  std::uint64_t size_;
  bool keep_ = false;
};

}  // namespace ribbon::storage
