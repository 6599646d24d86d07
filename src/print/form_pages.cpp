#include "print/form_pages.h"

#include <algorithm>
#include <cmath>

namespace ribbon::print {
namespace {

/// Lighter than this is the paper of a scan.
constexpr std::uint8_t faintest_print = 224;

bool is_unprinted(ByteView samples) {
  return std::ranges::all_of(samples, [](std::uint8_t sample) { return sample > faintest_print; });
}

}  // namespace

std::optional<Image> trimmed_page(renderer::RenderedDocument& document, int page,
                                  const Canvas& canvas, const Ticket& ticket) {
  const auto wish = ticket.driver_options.find("large-pages");
  const bool upright =
      ticket.orientation == Orientation::automatic || ticket.orientation == Orientation::portrait;
  if (wish == ticket.driver_options.end() || wish->second != "trim" || !upright ||
      ticket.scaling != Scaling::automatic) {
    return std::nullopt;
  }
  const PictureInfo info = document.measure(page);
  if (info.kind == PictureInfo::Kind::photo || !info.inches) return std::nullopt;
  Extent size = *info.inches;
  if (info.attitude.transpose) std::swap(size.width, size.height);
  constexpr double largest_inches = 17;
  if (std::max(size.width, size.height) > largest_inches) return std::nullopt;

  Canvas whole = canvas;
  whole.size = {
      std::max(canvas.paper.width, static_cast<int>(std::lround(size.width * canvas.resolution.x))),
      std::max(canvas.size.height,
               static_cast<int>(std::lround(size.height * canvas.resolution.y)))};
  if (whole.size.width <= canvas.paper.width * 1.01 &&
      whole.size.height <= canvas.paper.height * 1.01) {
    return std::nullopt;
  }
  whole.paper = whole.safe = {0, 0, whole.size.width, whole.size.height};
  Ticket true_size = ticket;
  true_size.scaling = Scaling::none;
  true_size.orientation = Orientation::portrait;
  const Image drawn = document.draw(page, whole, true_size).image;

  const int left = (whole.size.width - canvas.paper.width) / 2 - canvas.paper.x;
  const int width = std::min(canvas.size.width, drawn.width() - left);
  Image trimmed(canvas.size, canvas.channels);
  for (int y = 0; y < drawn.height(); ++y) {
    const ByteView row = drawn.row(0, y);
    if (y >= trimmed.height()) {
      if (!is_unprinted(row)) return std::nullopt;
      continue;
    }
    if (!is_unprinted(row.first(left)) || !is_unprinted(row.subspan(left + width))) {
      return std::nullopt;
    }
    std::ranges::copy(row.subspan(left, width), trimmed.row(0, y).begin());
  }
  return trimmed;
}

void make_room_for_offsets(Image& page, const Canvas& canvas, const Ticket& ticket) {
  if (canvas.photo) return;
  const auto dots = [&](const std::string& option, int dpi) {
    const int tenths = ticket.integer(option);
    const int rounding = tenths > 0 ? 2 : tenths < 0 ? -2 : 0;
    return Length{10 * tenths}.dots(dpi) + rounding;
  };
  const int right = dots("offset-x", canvas.resolution.x);
  const int down = dots("offset-y", canvas.resolution.y);
  for (int y = 0; y < page.height(); ++y) {
    const auto row = page.row(0, y);
    const bool lost = y + down < 0 || y + down >= page.height();
    const std::size_t count =
        lost ? row.size() : std::min<std::size_t>(std::abs(right), row.size());
    std::ranges::fill(right < 0 ? row.first(count) : row.last(count), 255);
  }
}

}  // namespace ribbon::print
