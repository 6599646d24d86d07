#include "renderer/messages.h"

#include <cereal/archives/binary.hpp>
#include <cereal/types/chrono.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

// The binding fails to compile when a type gains a field that is not listed here.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define RIBBON_FIELDS(Type, ...)                  \
  template <typename Archive>                     \
  void serialize(Archive& archive, Type& value) { \
    auto& [__VA_ARGS__] = value;                  \
    archive(__VA_ARGS__);                         \
  }
// NOLINTEND(bugprone-macro-parentheses)

namespace cereal {

// Constrained, since a string converts to a path.
template <typename Archive, std::same_as<std::filesystem::path> Path>
void save(Archive& archive, const Path& path) {
  archive(path.native());
}

template <typename Archive, std::same_as<std::filesystem::path> Path>
void load(Archive& archive, Path& path) {
  std::string text;
  archive(text);
  path = text;
}

}  // namespace cereal

namespace ribbon {

RIBBON_FIELDS(Length, hundredths_mm)
RIBBON_FIELDS(Resolution, x, y)
RIBBON_FIELDS(PixelSize, width, height)
RIBBON_FIELDS(PixelRect, x, y, width, height)
RIBBON_FIELDS(Extent, width, height)
RIBBON_FIELDS(Attitude, flip_x, flip_y, transpose)
RIBBON_FIELDS(Margins, left, top, right, bottom)
RIBBON_FIELDS(Medium, name, label, width, length, margins, strip, stacked_strips)
RIBBON_FIELDS(PageRange, first, last)
RIBBON_FIELDS(Crop, zoom, x, y)
RIBBON_FIELDS(Adjustments, brightness, contrast, saturation, profile, overscan, offset_x, offset_y,
              size_correction)
RIBBON_FIELDS(PictureSize, width, height)
RIBBON_FIELDS(Ticket, medium, media_type, borderless, copies, collate, page_ranges, quality,
              resolution, scaling, orientation, color_mode, content, drawn_here, trim, number_up,
              same_up, crop, picture_size, frame, caption, adjustments, driver_options,
              state_directory)
RIBBON_FIELDS(Canvas, size, resolution, paper, safe, channels, photo)
RIBBON_FIELDS(TextRun, x, y, style, text)
RIBBON_FIELDS(TextPage, content)

template <typename Archive>
void serialize(Archive& archive, PictureInfo& info) {
  archive(info.kind, info.size, info.inches, info.attitude, info.taken);
}

namespace imaging {

RIBBON_FIELDS(LaidPicture, picture, frame, turns, dpi, photo)

template <typename Archive>
void serialize(Archive& archive, Sheet& sheet) {
  archive(sheet.pictures);
}

}  // namespace imaging

namespace renderer {

RIBBON_FIELDS(Subject, file, format, password, driver_name, ticket)
RIBBON_FIELDS(Request, kind, subject, page, canvas, processor_time)
RIBBON_FIELDS(Reply, failure, message, pages, shape, text, sheet)

namespace {

template <typename Message>
std::string to_bytes(const Message& message) {
  std::ostringstream bytes;
  cereal::BinaryOutputArchive archive(bytes);
  archive(message);
  return std::move(bytes).str();
}

template <typename Message>
Message from_bytes(const std::string& text) {
  std::istringstream bytes(text);
  cereal::BinaryInputArchive archive(bytes);
  Message message;
  archive(message);
  return message;
}

}  // namespace

std::string encode(const Request& request) { return to_bytes(request); }
std::string encode(const Reply& reply) { return to_bytes(reply); }
Request decode_request(const std::string& message) { return from_bytes<Request>(message); }
Reply decode_reply(const std::string& message) { return from_bytes<Reply>(message); }

}  // namespace renderer
}  // namespace ribbon
