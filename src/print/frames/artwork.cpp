#include "print/frames/artwork.h"

#include <fmt/format.h>
#include <sys/stat.h>

#include <cmath>
#include <list>
#include <mutex>

#include "core/error.h"
#include "imaging/caption.h"
#include "imaging/frame.h"
#include "imaging/geometry.h"
#include "renderer/rendered_document.h"

namespace ribbon::print {
namespace {

/// The values that were used last, up to a number of bytes. Any thread may use it.
template <typename Value>
class RecentlyUsed {
 public:
  explicit RecentlyUsed(std::size_t most_bytes) : most_bytes_(most_bytes) {}

  std::shared_ptr<const Value> find(const std::string& key) {
    const std::lock_guard lock(mutex_);
    const auto found = std::ranges::find(entries_, key, &Entry::key);
    if (found == entries_.end()) return nullptr;
    entries_.splice(entries_.begin(), entries_, found);
    return found->value;
  }

  std::shared_ptr<const Value> add(std::string key, Value value, std::size_t bytes) {
    auto shared = std::make_shared<const Value>(std::move(value));
    const std::lock_guard lock(mutex_);
    entries_.push_front({std::move(key), shared, bytes});
    std::size_t total = 0;
    entries_.remove_if([&](const Entry& each) { return (total += each.bytes) > most_bytes_; });
    return shared;
  }

 private:
  struct Entry {
    std::string key;
    std::shared_ptr<const Value> value;
    std::size_t bytes = 0;
  };

  const std::size_t most_bytes_;
  std::mutex mutex_;
  std::list<Entry> entries_;  ///< Latest first.
};

/// Differs once the file has been replaced or changed.
std::string version_of(const std::filesystem::path& file) {
  struct stat status{};
  if (file.empty() || stat(file.c_str(), &status) != 0) return {};
  return fmt::format("{}:{}:{}:{}.{}", file.string(), status.st_ino, status.st_size,
                     status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
}

std::string key_of(const Canvas& canvas) {
  const auto corners = [](PixelRect area) {
    return fmt::format("{},{},{},{}", area.x, area.y, area.width, area.height);
  };
  return fmt::format("{}x{} {} {} {}", canvas.size.width, canvas.size.height, corners(canvas.paper),
                     corners(canvas.safe), canvas.channels);
}

/// The file whose shape is nearest the paper's, and how it lies. Upright is better than sideways.
std::pair<FrameFile, int> choose_file(const std::vector<FrameFile>& files, PixelRect paper,
                                      int turns) {
  constexpr double cost_of_lying_sideways = 0.3;
  std::pair best{files.front(), turns};
  double least = HUGE_VAL;
  for (const FrameFile& file : files) {
    // The other way is the one in which a landscape or a portrait is usually printed.
    for (const int way : {turns, turns % 2 == 0 ? 3 : 0}) {
      const PixelSize size = imaging::turned(file.size, way);
      const double cost =
          std::abs(std::log(1.0 * size.width * paper.height / size.height / paper.width)) +
          (way == turns ? 0 : cost_of_lying_sideways);
      if (cost >= least) continue;
      least = cost;
      best = {file, way};
    }
  }
  return best;
}

imaging::Frame render_frame(const std::filesystem::path& file, Canvas upright, const Ticket& ticket,
                            const Errand& errand) {
  // A frame keeps its colours, whatever is done to the photo's.
  Ticket plain{.color_mode = upright.channels == 1 ? ColorMode::monochrome : ticket.color_mode};
  if (upright.channels == 3) plain.adjustments.printer_profile = ticket.adjustments.printer_profile;
  upright.channels = imaging::artwork_channels;
  imaging::Sheet sheet =
      renderer::RenderedDocument({.file = file, .format = std::string(renderer::frame_format)},
                                 errand.priority, errand.stop)
          .draw(0, upright, plain);
  const PixelRect window = sheet.pictures.empty() ? PixelRect{}
                                                  : imaging::overlap(sheet.pictures.front().frame,
                                                                     imaging::all_of(upright.size));
  if (window.width == 0 || window.height == 0) throw DocumentError("Its window is off the paper.");
  return {std::move(sheet.image), window};
}

}  // namespace

std::shared_ptr<const LaidFrame> lay_frame(const Canvas& canvas, const Ticket& ticket, int turns,
                                           const Errand& errand) {
  static RecentlyUsed<LaidFrame> recent(12 * mebibyte);
  const BuiltInFrame* built_in = find_built_in_frame(ticket.frame);
  FrameFile file;
  if (built_in == nullptr) {
    std::tie(file, turns) =
        choose_file(FrameFolder(ticket.state_directory).files(ticket.frame), canvas.paper, turns);
  }
  std::string key = fmt::format("{} {} {} {} {} {}", ticket.frame, version_of(file.path),
                                key_of(canvas), turns, ticket.color_mode == ColorMode::color,
                                version_of(ticket.adjustments.printer_profile));
  if (auto known = recent.find(key)) return known;

  const Canvas upright = imaging::turned(canvas, imaging::back(turns));
  imaging::Frame frame;
  try {
    frame = built_in != nullptr ? imaging::plain_frame(upright, built_in->gray, built_in->wide_foot)
                                : render_frame(file.path, upright, ticket, errand);
  } catch (const DocumentError& error) {
    // The guest's picture is not to blame, so the job waits for the owner.
    refuse_frame(file.path, error.what());
  }
  const PixelRect box = imaging::caption_box(upright, frame);
  LaidFrame laid{imaging::Overlay(imaging::turned(std::move(frame.artwork), turns)),
                 imaging::turned(frame.window, upright.size, turns),
                 imaging::turned(box, upright.size, turns), turns};
  const std::size_t bytes = laid.overlay.bytes() + key.size() + sizeof laid;
  return recent.add(std::move(key), std::move(laid), bytes);
}

void check_frame_file(const FrameFile& file, const Errand& errand) {
  constexpr int width = 600;
  const PixelSize size{width, std::max(1, width * file.size.height / file.size.width)};
  (void)render_frame(file.path, {size, {300, 300}, imaging::all_of(size), imaging::all_of(size)},
                     {}, errand);
}

void check_frame(std::string_view name, const std::filesystem::path& state_directory) {
  if (name == no_frame || find_built_in_frame(name) != nullptr) return;
  for (const FrameFile& file : FrameFolder(state_directory).files(name)) {
    try {
      check_frame_file(file, {renderer::Urgency::count});
    } catch (const DocumentError& error) {
      refuse_frame(file.path, error.what());
    }
  }
}

std::shared_ptr<const Letters> draw_letters(const std::string& text, PixelSize box,
                                            const Errand& errand) {
  static RecentlyUsed<Letters> recent(mebibyte);
  std::string key = fmt::format("{}x{} {}", box.width, box.height, text);
  if (auto known = recent.find(key)) return known;
  renderer::RenderedDocument line({.format = std::string(renderer::caption_format)},
                                  errand.priority, errand.stop);
  Letters letters{line.draw(0, {.size = box, .channels = 1}, {.caption = text}).image, line.note()};
  // The missing font may be installed at any moment.
  if (!letters.note.empty()) return std::make_shared<const Letters>(std::move(letters));
  const std::size_t bytes = letters.coverage.plane(0).size();
  return recent.add(std::move(key), std::move(letters), bytes);
}

}  // namespace ribbon::print
