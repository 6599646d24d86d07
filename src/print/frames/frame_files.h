#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/units.h"

// The frames that there are. The owner's frame NAME is the file NAME.png in the state directory's
// frames folder, or one file for each shape: NAME.portrait.png, NAME.landscape.png and so on.
namespace ribbon::print {

inline constexpr std::string_view no_frame = "none";

struct BuiltInFrame {
  std::string_view name;
  std::string_view label;
  std::uint8_t gray;
  bool wide_foot;
};

[[nodiscard]] std::span<const BuiltInFrame> built_in_frames();
/// Null if it is none of them.
[[nodiscard]] const BuiltInFrame* find_built_in_frame(std::string_view name);

/// The frame that an option's value names: without ".png", and no_frame for an empty one. Throws
/// BadOption if no frame can have that name.
[[nodiscard]] std::string frame_name(std::string_view value);

struct FrameFile {
  std::filesystem::path path;
  PixelSize size;

  /// "portrait", "landscape", "square" or "strip".
  [[nodiscard]] std::string_view shape() const;
};

/// Reads only the size. Throws DocumentError if the file is no PNG, or has no frame's shape.
[[nodiscard]] FrameFile read_frame_file(const std::filesystem::path& path);

class FrameFolder {
 public:
  explicit FrameFolder(const std::filesystem::path& state_directory)
      : folder_(state_directory / "frames") {}

  /// Of the owner's frames, sorted.
  [[nodiscard]] std::vector<std::string> names() const;
  /// Whether a frame of this name is built in, or has a file.
  [[nodiscard]] bool has(std::string_view name) const;
  /// At least one. Throws OptionError if there is none, or if one is no frame.
  [[nodiscard]] std::vector<FrameFile> files(std::string_view name) const;

  /// Stores a copy of `file`, in the place of the frame's earlier file of that shape.
  void add(std::string_view name, const FrameFile& file) const;
  void remove(std::string_view name) const;

 private:
  [[nodiscard]] std::vector<std::filesystem::path> paths(std::string_view name) const;

  std::filesystem::path folder_;
};

/// Says why one of a frame's files cannot be printed.
[[noreturn]] void refuse_frame(const std::filesystem::path& file, std::string_view reason);

}  // namespace ribbon::print
