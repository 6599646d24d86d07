#pragma once

#include <filesystem>
#include <mutex>

#include "core/note_store.h"

namespace ribbon::storage {

/// A driver's note, in a file that exists only while there is a note. Any thread may use it.
class NoteFile final : public NoteStore {
 public:
  /// Neither the file nor its folder need exist.
  explicit NoteFile(std::filesystem::path path) : path_(std::move(path)) {}

  [[nodiscard]] std::optional<std::string> read() const override;
  void write(std::string_view text, Survive survive) override;
  bool erase(Survive survive) override;

  /// Keeps the note at `path` from now on, and renames the file if there is one. If the disk
  /// refuses, the note stays where it is. Returns true if there was no note, and `path` has one.
  bool move_to(std::filesystem::path path);

 private:
  mutable std::mutex mutex_;
  std::filesystem::path path_;
};

}  // namespace ribbon::storage
