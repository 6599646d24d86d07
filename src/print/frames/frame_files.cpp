#include "print/frames/frame_files.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/plain_text.h"
#include "document/decoding.h"
#include "document/format.h"
#include "document/input_file.h"
#include "print/bad_option.h"
#include "storage/stored_file.h"

namespace ribbon::print {
namespace {

constexpr BuiltInFrame plain_frames[] = {
    {"white", "White border", 255, false},
    {"white-foot", "White border with a wide foot", 255, true},
    {"black", "Black border", 0, false},
    {"black-foot", "Black border with a wide foot", 0, true},
};

/// Of two files with one shape, the one that comes first here is used.
constexpr std::string_view frame_endings[] = {".portrait.png", ".landscape.png", ".square.png",
                                              ".strip.png", ".png"};

bool can_name_a_frame(std::string_view name) {
  constexpr std::size_t longest = 100;
  return !name.empty() && !name.starts_with('.') && !name.starts_with(' ') &&
         !name.ends_with(' ') && name.find_first_of("/,") == std::string_view::npos &&
         plain_text(name, longest) == name;
}

}  // namespace

std::span<const BuiltInFrame> built_in_frames() { return plain_frames; }

const BuiltInFrame* find_built_in_frame(std::string_view name) {
  for (const BuiltInFrame& frame : plain_frames) {
    if (frame.name == name) return &frame;
  }
  return nullptr;
}

std::string frame_name(std::string_view value) {
  if (value.empty()) return std::string(no_frame);
  std::string_view name = value;
  if (name.ends_with(".png")) name.remove_suffix(4);
  if (!can_name_a_frame(name))
    throw BadOption("frame", value, "use a name of up to 100 bytes, without a slash or a comma");
  // The owner's white.png is not the built-in frame.
  return std::string(name == no_frame || find_built_in_frame(name) != nullptr ? value : name);
}

std::string_view FrameFile::shape() const {
  const double elongation =
      1.0 * std::max(size.width, size.height) / std::min(size.width, size.height);
  if (elongation < 1.1) return "square";
  if (elongation > 2.4) return "strip";
  return size.width < size.height ? "portrait" : "landscape";
}

FrameFile read_frame_file(const std::filesystem::path& path) {
  constexpr std::size_t width_at = 16;
  constexpr std::size_t height_at = 20;
  const Bytes head = document::InputFile(path).read(0, height_at + 4);
  if (head.size() < height_at + 4 || document::sniff(head) != document::Format::png)
    throw DocumentError("It is not a PNG file. Save it as a PNG with a transparent window.");
  const PixelSize size = document::checked_size(document::big_endian_32(head, width_at),
                                                document::big_endian_32(head, height_at));
  if (std::max(size.width, size.height) > 4 * std::min(size.width, size.height)) {
    throw DocumentError(fmt::format(
        "It has {} x {} pixels, which is the shape of no paper. Start from a blank template.",
        size.width, size.height));
  }
  return {path, size};
}

void refuse_frame(const std::filesystem::path& file, std::string_view reason) {
  throw OptionError(
      fmt::format("The frame {} cannot be used. {}", file.filename().string(), reason));
}

std::vector<std::string> FrameFolder::names() const {
  std::set<std::string> names;
  std::error_code absent;
  for (const auto& entry : std::filesystem::directory_iterator(folder_, absent)) {
    const std::string file = entry.path().filename();
    const auto* const ending = std::ranges::find_if(
        frame_endings, [&](std::string_view each) { return file.ends_with(each); });
    if (ending == std::end(frame_endings)) continue;
    const std::string name = file.substr(0, file.size() - ending->size());
    if (can_name_a_frame(name)) names.insert(frame_name(name + ".png"));
  }
  return {names.begin(), names.end()};
}

std::vector<std::filesystem::path> FrameFolder::paths(std::string_view name) const {
  if (name.ends_with(".png")) name.remove_suffix(4);
  std::vector<std::filesystem::path> found;
  for (const std::string_view ending : frame_endings) {
    std::filesystem::path path = folder_ / fmt::format("{}{}", name, ending);
    if (std::error_code unreadable; is_regular_file(path, unreadable))
      found.push_back(std::move(path));
  }
  return found;
}

bool FrameFolder::has(std::string_view name) const {
  return name == no_frame || find_built_in_frame(name) != nullptr || !paths(name).empty();
}

std::vector<FrameFile> FrameFolder::files(std::string_view name) const {
  std::vector<FrameFile> files;
  for (const std::filesystem::path& path : paths(name)) {
    try {
      files.push_back(read_frame_file(path));
    } catch (const DocumentError& error) {
      refuse_frame(path, error.what());
    }
  }
  if (files.empty())
    throw BadOption("frame", name,
                    "there is no such PNG file in the state directory's frames folder");
  return files;
}

void FrameFolder::add(std::string_view name, const FrameFile& file) const {
  if (name.ends_with(".png")) name.remove_suffix(4);
  storage::create_private_directory(folder_);
  storage::write_private_file(folder_ / fmt::format("{}.{}.png", name, file.shape()),
                              document::as_text(document::InputFile(file.path).read_all()));
}

void FrameFolder::remove(std::string_view name) const {
  const std::vector<std::filesystem::path> files = paths(name);
  for (const std::filesystem::path& path : files) std::filesystem::remove(path);
  if (!files.empty()) storage::sync_to_disk(folder_);
}

}  // namespace ribbon::print
