#pragma once

#include "album/album.h"
#include "core/bytes.h"

namespace ribbon::album {

struct ArchiveMember {
  std::filesystem::path file;
  std::string name;
  std::time_t time = 0;
};

/// Every print, oldest first, and each original once.
[[nodiscard]] std::vector<ArchiveMember> archive_members(const Album& album);

/// "0007_2025-06-14_2015_IMG_1234": it sorts in the order of printing, and suits any file system.
[[nodiscard]] std::string file_stem(const Entry& entry);

/// Hands `sink` a ZIP file of the members, piece by piece. A member that has been deleted meanwhile
/// is left out. Throws Error, or what `sink` throws.
void write_zip(const std::vector<ArchiveMember>& members, const ByteSink& sink);

}  // namespace ribbon::album
