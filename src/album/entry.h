#pragma once

#include <ctime>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/log.h"
#include "core/option.h"
#include "core/page.h"
#include "storage/spool.h"

// One print in an album, and the folder that holds it. docs/album.md describes the files.
namespace ribbon::album {

/// A document as it was sent.
struct Original {
  int document = 0;  ///< Which of its job's, from 0.
  std::string extension;
  std::uint64_t bytes = 0;
};

struct Entry {
  int id = 0;
  std::string name;      ///< The job's.
  std::time_t time = 0;  ///< 0 if the clock had not been set.
  std::string job_uuid;
  int job = 0;
  int page = 0;     ///< Among the job's different sheets, from 0.
  int sheet = 0;    ///< The job's first sheet that showed this page.
  Options options;  ///< What a reprint needs: the size, the finish, the cut and the orientation.
  std::vector<Original> originals;
  std::uint64_t bytes = 0;  ///< Without the originals, which pages of one document share.
};

/// A sheet that is about to be printed.
struct NewPrint {
  struct Document {
    int document = 0;
    std::string format;
    std::shared_ptr<const storage::SpoolFile> file;
  };

  Entry entry;  ///< Without its ID, originals and bytes.
  std::shared_ptr<const Page> page;
  PixelRect paper;
  Resolution resolution{1, 1};
  int turns = 0;  ///< Quarter turns clockwise that bring the paper upright.
  std::vector<Document> documents;
};

/// The pictures of an entry, encoded.
struct EntryPictures {
  std::string print;
  std::string thumbnail;
};

/// Also fills in the entry's originals and bytes.
[[nodiscard]] EntryPictures encode_pictures(NewPrint& print);

class EntryFolder {
 public:
  EntryFolder(const std::filesystem::path& album, int id);

  [[nodiscard]] std::filesystem::path print() const { return folder_ / "print.jpg"; }
  [[nodiscard]] std::filesystem::path thumbnail() const { return folder_ / "thumbnail.jpg"; }
  [[nodiscard]] std::filesystem::path original(const Original& original) const;

  /// Puts it all on the disk, marked as not yet printed. Throws Error, and leaves nothing then.
  void write(const NewPrint& print, const EntryPictures& pictures) const;
  [[nodiscard]] bool is_printed() const;
  void mark_printed() const;
  /// Nothing if there is no entry. What a power cut left half written or half deleted is removed.
  [[nodiscard]] std::optional<Entry> read(const Log& log) const;
  void remove() const;

 private:
  [[nodiscard]] std::filesystem::path marker() const { return folder_ / "unprinted"; }
  [[nodiscard]] std::filesystem::path being_deleted() const;

  std::filesystem::path folder_;
  int id_;
};

}  // namespace ribbon::album
