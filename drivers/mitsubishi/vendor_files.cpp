#include "drivers/mitsubishi/vendor_files.h"

#include <fstream>
#include <map>
#include <mutex>

namespace ribbon::mitsubishi {
namespace {

namespace fs = std::filesystem;

/// Three times a matte pattern for the longest print.
constexpr std::uintmax_t largest_vendor_file = 32 << 20;

std::string read_vendor_file(const fs::path& path, std::uintmax_t size) {
  if (size > largest_vendor_file) refuse_vendor_file(path.native(), "it is larger than 32 MiB");
  std::string content(static_cast<std::size_t>(size), '\0');
  std::ifstream file(path, std::ios::binary);
  if (!file.read(content.data(), static_cast<std::streamsize>(size))) {
    refuse_vendor_file(path.native(), "it cannot be read");
  }
  return content;
}

template <typename Table>
std::shared_ptr<const Table> load_cached(const fs::path& path,
                                         Table (*parse)(std::string_view, std::string_view)) {
  struct Entry {
    fs::file_time_type modified;
    std::uintmax_t size = 0;
    std::shared_ptr<const Table> table;
  };
  static std::mutex mutex;
  static std::map<std::string, Entry> cache;
  const std::lock_guard lock(mutex);

  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (status.type() == fs::file_type::not_found) {
    cache.erase(path);
    // A link says that the owner wants the file, which may be on a disk that is not there yet.
    for (const fs::path& link : {path, path.parent_path()}) {
      if (fs::is_symlink(link, error) && !fs::exists(link, error)) {
        refuse_vendor_file(link.native(), "what it links to is missing");
      }
    }
    return nullptr;
  }
  if (error) refuse_vendor_file(path.native(), error.message());
  if (!fs::is_regular_file(status)) refuse_vendor_file(path.native(), "it is not a file");
  const fs::file_time_type modified = fs::last_write_time(path, error);
  const std::uintmax_t size = fs::file_size(path, error);
  if (error) refuse_vendor_file(path.native(), error.message());

  Entry& entry = cache[path];
  if (!entry.table || entry.modified != modified || entry.size != size) {
    entry = {modified, size,
             std::make_shared<const Table>(parse(read_vendor_file(path, size), path.native()))};
  }
  return entry.table;
}

}  // namespace

std::shared_ptr<const HeatTable> load_heat_table(const fs::path& file) {
  return load_cached(file, parse_heat_table);
}

std::shared_ptr<const ColorTable> load_color_table(const fs::path& file) {
  return load_cached(file, parse_color_table);
}

std::shared_ptr<const MattePattern> load_matte_pattern(const fs::path& file) {
  return load_cached(file, parse_matte_pattern);
}

}  // namespace ribbon::mitsubishi
