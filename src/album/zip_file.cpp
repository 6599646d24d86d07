#include "album/zip_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "core/error.h"
#include "core/installation.h"
#include "core/plain_text.h"
#include "print/calendar.h"
#include "renderer/child.h"

namespace ribbon::album {
namespace {

/// A job is often named after its file.
std::string_view without_extension(std::string_view name) {
  const std::size_t dot = name.rfind('.');
  const bool has_one = dot != std::string_view::npos && name.size() - dot <= 5 &&
                       name.find_first_not_of("0123456789", dot + 1) != std::string_view::npos;
  return has_one ? name.substr(0, dot) : name;
}

/// For each wait, not for all: the download takes as long as the network does.
renderer::Patience patience_for_the_disk() {
  return {std::chrono::steady_clock::now() + std::chrono::minutes(2), {}};
}

}  // namespace

std::string file_stem(const Entry& entry) {
  constexpr std::size_t longest_name = 60;
  std::string stem = fmt::format("{:04}", entry.id);
  if (entry.time != 0) stem += print::local_time(entry.time, "_%Y-%m-%d_%H%M");
  std::string name = plain_text(without_extension(entry.name), longest_name);
  std::ranges::replace_if(
      name,
      [](char c) { return std::string_view(R"(/\:*?"<>|. )").find(c) != std::string_view::npos; },
      '_');
  return name.empty() ? stem : stem + '_' + name;
}

std::vector<ArchiveMember> archive_members(const Album& album) {
  std::vector<Entry> entries =
      album.entries(std::numeric_limits<int>::max(), std::numeric_limits<std::size_t>::max());
  std::ranges::reverse(entries);
  std::vector<ArchiveMember> members;
  std::set<std::pair<std::string_view, int>> originals;
  for (const Entry& entry : entries) {
    const EntryFolder folder = album.folder_of(entry.id);
    const std::string stem = file_stem(entry);
    members.push_back({folder.print(), fmt::format("prints/{}.jpg", stem), entry.time});
    for (const Original& original : entry.originals) {
      if (!originals.emplace(entry.job_uuid, original.document).second) continue;
      const std::string number =
          entry.originals.size() > 1 ? fmt::format("_{}", original.document + 1) : "";
      members.push_back({folder.original(original),
                         fmt::format("originals/{}{}.{}", stem, number, original.extension),
                         entry.time});
    }
  }
  return members;
}

// zip_main.cpp describes what passes between the two.
void write_zip(const std::vector<ArchiveMember>& members, const ByteSink& sink) {
  constexpr std::uint32_t longest_piece = mebibyte;
  try {
    renderer::Child writer({path_of_part("src/album", "ribbon-zip-writer")});
    const auto send_field = [&](const std::string& text) {
      writer.send({reinterpret_cast<const std::uint8_t*>(text.c_str()), text.size() + 1},
                  patience_for_the_disk());
    };
    for (const ArchiveMember& member : members)
      send_field(
          fmt::format("{1}{0}{2}{0}{3}", '\0', member.file.string(), member.name, member.time));
    send_field("");
    for (Bytes piece;;) {
      std::uint32_t length = 0;
      writer.receive({reinterpret_cast<std::uint8_t*>(&length), sizeof length},
                     patience_for_the_disk());
      if (length == 0) return;
      if (length > longest_piece) throw Error("The ZIP writer's output is garbled.");
      piece.resize(length);
      writer.receive(piece, patience_for_the_disk());
      sink(piece);
    }
  } catch (const renderer::ChildEnded& ending) {
    throw Error(fmt::format("The ZIP file could not be written: {}.",
                            ending.detail.empty() ? "the disk does not answer" : ending.detail));
  }
}

}  // namespace ribbon::album
