#include "album/entry.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "core/error.h"
#include "imaging/geometry.h"
#include "print/image_files.h"
#include "storage/stored_file.h"

namespace ribbon::album {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Original, document, extension, bytes)

namespace {

constexpr int entry_format_version = 1;
constexpr std::string_view original_extensions[][2] = {
    {"image/jpeg", "jpg"},  {"image/png", "png"},        {"image/webp", "webp"},
    {"image/heic", "heic"}, {"image/avif", "avif"},      {"application/pdf", "pdf"},
    {"image/urf", "urf"},   {"image/pwg-raster", "pwg"},
};

std::string extension_for(std::string_view format) {
  for (const auto& [type, extension] : original_extensions) {
    if (type == format) return std::string(extension);
  }
  return "bin";
}

storage::StoredFile record_in(const std::filesystem::path& folder) {
  return {folder / "entry.json", entry_format_version};
}

nlohmann::json entry_to_json(const Entry& entry) {
  return {{"name", entry.name},   {"time", entry.time},       {"job-uuid", entry.job_uuid},
          {"job", entry.job},     {"page", entry.page},       {"sheet", entry.sheet},
          {"bytes", entry.bytes}, {"options", entry.options}, {"originals", entry.originals}};
}

Entry entry_from_json(int id, const nlohmann::json& json) {
  Entry entry{id,
              json.at("name"),
              json.at("time"),
              json.at("job-uuid"),
              json.at("job"),
              json.at("page"),
              json.at("sheet"),
              json.at("options").get<Options>(),
              json.at("originals").get<std::vector<Original>>(),
              json.at("bytes")};
  for (const Original& original : entry.originals) {
    if (original.extension.find_first_of("./") != std::string::npos)
      throw Error("an original has an impossible extension");
  }
  return entry;
}

/// A link takes no time and no space, and the spool's file is on the disk already.
void link_or_copy(const std::filesystem::path& from, const std::filesystem::path& to) {
  std::error_code cannot_link;
  create_hard_link(from, to, cannot_link);
  if (!cannot_link) return;
  copy_file(from, to);
  storage::sync_to_disk(to);
}

/// The part of the page that lands on the paper, with square pixels.
Image paper_of(const NewPrint& print) {
  const auto& raster = std::get<Image>(*print.page);
  const PixelRect area = imaging::overlap(print.paper, imaging::all_of(raster.size()));
  const auto [across, down] = print.resolution;
  if (across == down) return imaging::cut_out(raster, area);
  const int dpi = std::min(across, down);
  Image paper({area.width * dpi / across, area.height * dpi / down}, raster.channels());
  imaging::draw_reduced(raster, area, paper, imaging::all_of(paper.size()));
  return paper;
}

}  // namespace

EntryPictures encode_pictures(NewPrint& print) {
  constexpr int thumbnail_side = 320;
  constexpr std::uint64_t folder_and_records = 16 << 10;
  const Image paper = imaging::turned(paper_of(print), print.turns);
  const double scale =
      std::min(1.0, 1.0 * thumbnail_side / std::max(paper.width(), paper.height()));
  EntryPictures pictures{
      print::encode_jpeg(paper, print::JpegUse::printing),
      print::encode_jpeg(imaging::reduced(paper, imaging::all_of(paper.size()), scale))};
  print.entry.bytes = pictures.print.size() + pictures.thumbnail.size() + folder_and_records;
  for (const NewPrint::Document& sent : print.documents) {
    print.entry.originals.push_back(
        {sent.document, extension_for(sent.format), file_size(sent.file->path())});
  }
  return pictures;
}

EntryFolder::EntryFolder(const std::filesystem::path& album, int id)
    : folder_(album / std::to_string(id)), id_(id) {}

std::filesystem::path EntryFolder::original(const Original& original) const {
  return folder_ / fmt::format("original-{}.{}", original.document + 1, original.extension);
}

std::filesystem::path EntryFolder::being_deleted() const { return folder_.string() + ".deleted"; }

void EntryFolder::write(const NewPrint& print, const EntryPictures& pictures) const {
  try {
    storage::create_private_directory(folder_.parent_path());
    storage::create_private_directory(folder_);
    storage::write_private_file(marker(), "");
    storage::write_private_file(this->print(), pictures.print);
    storage::write_private_file(thumbnail(), pictures.thumbnail);
    for (std::size_t at = 0; at < print.documents.size(); ++at)
      link_or_copy(print.documents[at].file->path(), original(print.entry.originals.at(at)));
    record_in(folder_).save(entry_to_json(print.entry));
  } catch (const std::exception& failure) {
    std::error_code too;
    remove_all(folder_, too);
    throw Error(failure.what());
  }
}

bool EntryFolder::is_printed() const { return !exists(marker()); }

void EntryFolder::mark_printed() const { std::filesystem::remove(marker()); }

std::optional<Entry> EntryFolder::read(const Log& log) const {
  remove_all(being_deleted());
  std::optional<Entry> entry;
  if (record_in(folder_).load(
          [&](const nlohmann::json& json) { entry = entry_from_json(id_, json); }, log)) {
    return entry;
  }
  if (!is_printed() || !exists(print())) {
    remove();
    return std::nullopt;
  }
  // The record is lost, but the pictures are what matters.
  entry = {.id = id_, .job_uuid = std::to_string(id_), .bytes = file_size(print())};
  for (const auto& file : std::filesystem::directory_iterator(folder_)) {
    const std::string name = file.path().filename();
    constexpr std::string_view prefix = "original-";
    if (!name.starts_with(prefix) || !file.path().has_extension()) continue;
    entry->originals.push_back({std::stoi(name.substr(prefix.size())) - 1,
                                file.path().extension().string().substr(1), file.file_size()});
  }
  return entry;
}

void EntryFolder::remove() const {
  if (exists(folder_)) std::filesystem::rename(folder_, being_deleted());
  remove_all(being_deleted());
}

}  // namespace ribbon::album
