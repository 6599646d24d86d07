#include "web/preview/preview.h"

#include <algorithm>
#include <cmath>

#include "core/error.h"
#include "imaging/geometry.h"
#include "imaging/placement.h"
#include "print/formats.h"
#include "print/replay.h"
#include "renderer/rendered_document.h"

namespace ribbon::web {
namespace {

PixelRect scaled(PixelRect area, double scale) {
  const auto at = [&](int pixels) { return static_cast<int>(std::lround(pixels * scale)); };
  return {at(area.x), at(area.y), std::max(1, at(area.width)), std::max(1, at(area.height))};
}

PixelRect whole(const Image& image) { return {0, 0, image.width(), image.height()}; }

double scale_for(PixelRect paper, const PreviewRequest& request) {
  return std::min(1.0, 1.0 * request.longest_side / std::max(paper.width, paper.height));
}

/// Black and white dashes, which show on any picture.
void draw_cut_lines(Image& image, PixelRect paper, int stacked_strips) {
  const int dash = std::max(2, paper.height / 60);
  const auto shade = [dash](int along) -> std::uint8_t { return along / dash % 2 == 0 ? 255 : 0; };
  for (int channel = 0; channel < image.channels(); ++channel) {
    for (int y = 0; stacked_strips == 0 && y < paper.height; ++y) {
      const auto middle = image.row(channel, paper.y + y).subspan(paper.x + paper.width / 2 - 1, 2);
      std::fill(middle.begin(), middle.end(), shade(y));
    }
    for (int cut = 1; cut < stacked_strips; ++cut) {
      const int y = paper.y + paper.height * cut / stacked_strips;
      for (int x = 0; x < paper.width; ++x) {
        image.row(channel, y - 1)[paper.x + x] = image.row(channel, y)[paper.x + x] = shade(x);
      }
    }
  }
}

/// The whole photo, dimmed, on a sheet of its own shape.
Image dimmed_photo(const print::Source& photo, PixelSize size, Canvas canvas, Ticket ticket,
                   const renderer::Priority& priority, const std::stop_token& stop) {
  canvas.size = size;
  canvas.paper = canvas.safe = {0, 0, size.width, size.height};
  ticket.scaling = Scaling::fill;
  ticket.adjustments.offset_x = ticket.adjustments.offset_y = {};
  ticket.same_up = 1;
  ticket.crop = {};
  Image image = renderer::RenderedDocument({photo.file, photo.format}, priority, stop)
                    .draw(0, canvas, ticket)
                    .image;
  for (int channel = 0; channel < image.channels(); ++channel) {
    for (std::uint8_t& sample : image.plane(channel))
      sample = static_cast<std::uint8_t>(24 + sample / 3);
  }
  return image;
}

/// Whether the picture covers the paper with some to spare, but is not absurdly larger.
bool overhangs(PixelRect picture, PixelRect paper) {
  constexpr int most_times = 4;
  return picture != paper && picture.x <= paper.x && picture.y <= paper.y &&
         picture.x + picture.width >= paper.x + paper.width &&
         picture.y + picture.height >= paper.y + paper.height &&
         1.0 * picture.width * picture.height <= 1.0 * most_times * paper.width * paper.height;
}

/// Moves every rectangle that the preview tells of.
void move_areas(Preview& preview, const std::function<PixelRect(PixelRect)>& moved) {
  preview.sheet = moved(preview.sheet);
  for (ShownPicture& shown : preview.pictures) {
    shown.picture = moved(shown.picture);
    shown.frame = moved(shown.frame);
  }
}

void turn_clockwise(Preview& preview) {
  const int height = preview.image.height();
  move_areas(preview, [height](PixelRect area) {
    return PixelRect{height - area.y - area.height, area.x, area.height, area.width};
  });
  for (ShownPicture& shown : preview.pictures) shown.turns = (shown.turns + 1) % 4;
  preview.image = imaging::turned(std::move(preview.image), 1);
}

void draw_photo_sheet(Preview& preview, const Image& raster,
                      const std::vector<print::PlacedPicture>& pictures, const Canvas& canvas,
                      const std::vector<print::Source>& sources, const Ticket& ticket,
                      const PreviewRequest& request, const std::stop_token& stop) {
  const PixelRect paper = imaging::aligned(canvas, ticket.adjustments).paper;
  const double scale = scale_for(paper, request);
  preview.image = imaging::reduced(raster, paper, scale);
  preview.sheet = paper;
  for (const auto& [source, laid] : pictures)
    preview.pictures.push_back({source, laid.picture, laid.frame, laid.turns, laid.dpi});
  move_areas(preview, [&](PixelRect area) {
    return scaled({area.x - paper.x, area.y - paper.y, area.width, area.height}, scale);
  });

  const bool photo = !pictures.empty() && pictures[0].laid.photo &&
                     sources[pictures[0].source].format != print::test_page_format;
  preview.shows_cut = request.show_cut && photo && pictures.size() == 1 && ticket.number_up == 1 &&
                      ticket.borderless && ticket.frame.empty() &&
                      overhangs(pictures[0].laid.picture, paper);
  if (preview.shows_cut) {
    const PixelRect all = preview.pictures[0].picture;
    const int left = std::min(-all.x, all.width - preview.sheet.width);
    const int top = std::min(-all.y, all.height - preview.sheet.height);
    move_areas(preview, [&](PixelRect area) {
      return PixelRect{area.x + left, area.y + top, area.width, area.height};
    });
    preview.image = dimmed_photo(sources[pictures[0].source], {all.width, all.height}, canvas,
                                 ticket, request.priority, stop);
    imaging::draw_reduced(raster, paper, preview.image, preview.sheet);
  }
  if (ticket.trim) draw_cut_lines(preview.image, preview.sheet, ticket.medium.stacked_strips);
  if (photo && ticket.orientation == Orientation::automatic && pictures[0].laid.turns != 0)
    turn_clockwise(preview);
}

/// A job of one sheet.
class OneSheet final : public SheetFeed {
 public:
  OneSheet(const Ticket& ticket, Page page)
      : ticket_(ticket), page_(std::make_shared<const Page>(std::move(page))) {}

  [[nodiscard]] const Ticket& ticket() const override { return ticket_; }
  [[nodiscard]] std::uint64_t job_key() const override { return 1; }
  [[nodiscard]] int remaining() const override { return page_ ? 1 : 0; }
  std::shared_ptr<const Page> peek(int /*ahead*/) override { return page_; }
  void printed(int /*count*/) override { page_.reset(); }
  void report(const Status& /*status*/) override {}
  [[nodiscard]] bool stop_requested() const override { return false; }

 private:
  const Ticket& ticket_;
  std::shared_ptr<const Page> page_;
};

/// The dots and the printer's own letters show only once the simulator has drawn them.
Image draw_form(const Driver& driver, Page page, const Ticket& ticket,
                const PreviewRequest& request) {
  OneSheet feed(ticket, std::move(page));
  Bytes job;
  driver.encode(feed, [&](ByteView bytes) { job.insert(job.end(), bytes.begin(), bytes.end()); });
  const Options paper{
      {"media", ticket.medium.name}, {"media-type", ticket.media_type}, {"mode", "lenient"}};
  Image form;
  print::replay(driver, job, paper, [&](const Image& sheet) {
    if (form.channels() == 0)
      form = imaging::reduced(sheet, whole(sheet), scale_for(whole(sheet), request));
  });
  return form;
}

/// A photo at 300 x 600 dpi is laid out as at 300 dpi, and a screen could not show the difference.
Ticket with_square_pixels(const Driver& driver, Ticket ticket) {
  const Resolution dpi = driver.canvas(ticket).resolution;
  if (driver.model().photo && dpi.x != dpi.y)
    ticket.resolution = driver.model().resolutions.front();
  return ticket;
}

}  // namespace

Preview make_preview(const Driver& driver, const std::vector<print::Source>& sources,
                     const Ticket& asked, const PreviewRequest& request,
                     const std::stop_token& stop) {
  const Ticket ticket = with_square_pixels(driver, asked);
  print::Pages pages(driver, sources, ticket, stop, request.priority);
  Preview preview{.page = std::clamp(request.page, 1, pages.count()), .pages = pages.count()};
  std::vector<print::PlacedPicture> pictures;
  Page page = pages.make(preview.page - 1, &pictures);
  preview.note = pages.note();
  if (driver.model().photo) {
    draw_photo_sheet(preview, std::get<Image>(page), pictures, driver.canvas(ticket), sources,
                     ticket, request, stop);
  } else {
    preview.image = draw_form(driver, std::move(page), ticket, request);
    preview.sheet = whole(preview.image);
  }
  return preview;
}

}  // namespace ribbon::web
