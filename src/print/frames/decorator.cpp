#include "print/frames/decorator.h"

#include <future>

#include "imaging/caption.h"
#include "imaging/geometry.h"
#include "imaging/placement.h"
#include "print/frames/caption_text.h"

namespace ribbon::print {
namespace {

/// By the quarter turns that they ask for.
constexpr Orientation orientation_by_turns[] = {
    Orientation::portrait, Orientation::reverse_landscape, Orientation::reverse_portrait,
    Orientation::landscape};

/// The turns at which the print is read. A client that has turned its raster may still say so.
int reading_turns(const imaging::Placement& usual, const Ticket& ticket) {
  for (int turns = 0; turns < 4; ++turns) {
    if (orientation_by_turns[turns] == ticket.orientation) return turns;
  }
  return usual.turns;
}

/// The part of a photo that shows when it fills the window after these turns.
double part_shown(const PictureInfo& info, PixelRect window, int turns) {
  const PixelSize size = imaging::turned(info.size, turns + (info.attitude.transpose ? 1 : 0));
  const double ratio = 1.0 * size.width * window.height / size.height / window.width;
  return std::min(ratio, 1 / ratio);
}

/// A photo stands upright in its frame, unless much of it would be lost that need not be.
int turns_in_frame(const PictureInfo& info, const imaging::Placement& usual, const LaidFrame& frame,
                   const Ticket& ticket) {
  if (info.kind != PictureInfo::Kind::photo || ticket.orientation != Orientation::automatic)
    return usual.turns;
  const double upright = part_shown(info, frame.window, frame.turns);
  const bool spared = upright < 0.6 && part_shown(info, frame.window, usual.turns) > upright;
  return spared ? usual.turns : frame.turns;
}

/// The window as a sheet of its own. Where it is open to the paper's edge, the overscan holds.
Canvas window_canvas(Canvas canvas, PixelRect window) {
  canvas.size = imaging::size_of(window);
  const PixelRect paper = imaging::overlap(canvas.paper, window);
  canvas.paper = canvas.safe = paper.width > 0 && paper.height > 0
                                   ? imaging::moved(paper, -window.x, -window.y)
                                   : imaging::all_of(canvas.size);
  return canvas;
}

Ticket window_ticket(Ticket ticket, const imaging::Placement& usual, int turns) {
  ticket.adjustments.offset_x = ticket.adjustments.offset_y = {};
  ticket.orientation = orientation_by_turns[turns];
  // What would have filled the sheet fills the window, a page from a phone included.
  if (ticket.scaling == Scaling::automatic && usual.bleed == imaging::Sides{true, true, true, true})
    ticket.scaling = Scaling::fill;
  return imaging::for_one_picture(std::move(ticket));
}

imaging::Sheet in_frame(const imaging::Sheet& picture, const LaidFrame& frame,
                        const Canvas& canvas) {
  imaging::Sheet sheet{Image(canvas.size, canvas.channels)};
  imaging::paste(picture.image, frame.window.x, frame.window.y, sheet.image);
  frame.overlay.lay_over(sheet.image);
  for (const imaging::LaidPicture& laid : picture.pictures)
    sheet.pictures.push_back(laid.moved(frame.window.x, frame.window.y));
  return sheet;
}

PixelRect caption_box_on(const imaging::Placement& picture, const Canvas& canvas, int turns) {
  const Canvas upright = imaging::turned(canvas, imaging::back(turns));
  const PixelRect shown = imaging::turned(picture.window, canvas.size, imaging::back(turns));
  return imaging::turned(imaging::caption_box(upright, shown), upright.size, turns);
}

}  // namespace

imaging::Sheet Decorator::draw(renderer::RenderedDocument& document, int page, const Canvas& canvas,
                               const Ticket& ticket) {
  if (ticket.frame.empty() && ticket.caption.empty()) return document.draw(page, canvas, ticket);
  const Subject subject{document, page, document.measure(page)};
  return imaging::draw_repeated(subject.info, canvas, ticket,
                                [&](const Canvas& cell, const Ticket& cell_ticket) {
                                  return draw_once(subject, cell, cell_ticket);
                                });
}

imaging::Sheet Decorator::draw_once(const Subject& subject, const Canvas& canvas,
                                    const Ticket& ticket) {
  Ticket own = imaging::for_one_picture(ticket);
  if (!own.frame.empty()) own.borderless = true;
  const Canvas aligned = imaging::aligned(canvas, own.adjustments);
  const imaging::Placement usual = imaging::place(subject.info, canvas, own);
  int turns = reading_turns(usual, own);
  const auto frame = own.frame.empty() ? nullptr : lay_frame(aligned, own, turns, errand_);
  if (frame) turns = frame->turns;

  const PixelRect box = frame ? frame->caption_box : caption_box_on(usual, aligned, turns);
  const CaptionText caption = fill_in_dates(own.caption, {todays_date(), subject.info.taken});
  std::future<std::shared_ptr<const Letters>> letters;
  if (!caption.text.empty()) {
    letters = std::async(std::launch::async | std::launch::deferred, [&] {
      return draw_letters(caption.text, imaging::turned(imaging::size_of(box), turns), errand_);
    });
  }

  imaging::Sheet sheet;
  if (frame) {
    const Ticket inside =
        window_ticket(own, usual, turns_in_frame(subject.info, usual, *frame, own));
    sheet =
        in_frame(subject.document.draw(subject.page, window_canvas(aligned, frame->window), inside),
                 *frame, canvas);
  } else {
    sheet = subject.document.draw(subject.page, canvas, own);
  }

  if (!caption.note.empty()) notes_.insert(caption.note);
  if (letters.valid()) {
    const std::shared_ptr<const Letters> line = letters.get();
    imaging::ink_letters(imaging::turned(line->coverage, turns), box.x, box.y, sheet.image);
    if (!line->note.empty()) notes_.insert(line->note);
  }
  return sheet;
}

}  // namespace ribbon::print
