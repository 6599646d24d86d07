#include "print/pages.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.h"
#include "imaging/targets.h"
#include "imaging/tiling.h"
#include "print/form_pages.h"
#include "print/formats.h"
#include "print/frames/decorator.h"
#include "print/raw_document.h"
#include "print/ticket.h"
#include "renderer/rendered_document.h"

namespace ribbon::print {
namespace {

bool needs_renderer(std::string_view format) {
  return format != raw_format && format != alignment_page_format;
}

bool can_share_a_sheet(const Source& source) {
  return needs_renderer(source.format) && !is_own_page(source.format);
}

/// Our own pages get no frame or caption. A finished sheet has had its layout and colours already.
Ticket ticket_for_format(Ticket ticket, std::string_view format) {
  if (!is_own_page(format)) return ticket;
  ticket.frame.clear();
  ticket.caption.clear();
  if (format != finished_sheet_format) return ticket;
  ticket.adjustments = {.offset_x = ticket.adjustments.offset_x,
                        .offset_y = ticket.adjustments.offset_y};
  ticket.color_mode = ColorMode::color;
  ticket.scaling = Scaling::automatic;
  ticket.borderless = true;
  ticket.crop = {};
  return imaging::for_one_picture(std::move(ticket));
}

/// In order, and with no page in two of them.
std::vector<PageRange> merged(std::vector<PageRange> ranges) {
  std::sort(ranges.begin(), ranges.end(),
            [](PageRange a, PageRange b) { return a.first < b.first; });
  std::vector<PageRange> result;
  for (const PageRange range : ranges) {
    if (result.empty() || range.first > result.back().last) result.push_back(range);
    result.back().last = std::max(result.back().last, range.last);
  }
  return result;
}

/// Those that `page-ranges` selects. Throws DocumentError if there are none.
std::vector<PageRun> select_pages(const std::vector<int>& page_counts, const Ticket& ticket) {
  constexpr int most_pages = 100'000'000;
  std::vector<PageRange> ranges = merged(ticket.page_ranges);
  if (ranges.empty()) ranges.push_back({1, most_pages});
  std::vector<PageRun> runs;
  int before = 0;
  for (int source = 0; source < std::ssize(page_counts); ++source) {
    const int count = page_counts[source];
    if (count < 0 || count > most_pages - before)
      throw DocumentError("The job has too many pages. Send it in parts.");
    for (const PageRange range : ranges) {
      const int first = std::max(range.first - 1 - before, 0);
      const int end = std::min(range.last - before, count);
      if (first >= end) continue;
      runs.push_back({source, first, end - first});
    }
    before += count;
  }
  if (before == 0) throw DocumentError("The document has nothing to print.");
  if (runs.empty()) {
    throw DocumentError(
        fmt::format("page-ranges selects nothing: the document ends at page {}.", before));
  }
  return runs;
}

int pages_in(const std::vector<PageRun>& runs) {
  int pages = 0;
  for (const PageRun& run : runs) pages += run.count;
  return pages;
}

int sheets_for_pages(int pages, int number_up) { return (pages + number_up - 1) / number_up; }

}  // namespace

/// One of the job's documents.
struct Pages::Part {
  Source source;
  Ticket ticket;
  std::unique_ptr<renderer::RenderedDocument> document;  ///< Null for what is not decoded.
  std::unique_ptr<RawDocument> raw;
};

Pages::Pages(const Driver& driver, const std::vector<Source>& sources, const Ticket& ticket,
             const std::stop_token& stop, const renderer::Priority& priority)
    : driver_(driver),
      ticket_(ticket),
      canvas_(driver.canvas(ticket)),
      decorator_(std::make_unique<Decorator>(Errand{priority, stop})) {
  if (!std::all_of(sources.begin(), sources.end(), can_share_a_sheet)) {
    ticket_.number_up = 1;
    ticket_.picture_size.reset();
  }
  std::vector<int> page_counts;
  for (const Source& source : sources) {
    Part& part = parts_.emplace_back(Part{source, ticket_});
    part.ticket.crop = with_options(ticket.crop, source.options);
    part.ticket = ticket_for_format(std::move(part.ticket), source.format);
    if (needs_renderer(source.format)) {
      part.document = std::make_unique<renderer::RenderedDocument>(
          renderer::Subject{source.file, source.format, source.password, driver.model().driver_name,
                            part.ticket},
          priority, stop);
    }
    if (source.format == raw_format) {
      part.raw = std::make_unique<RawDocument>(driver, source.file, part.ticket);
    }
    page_counts.push_back(part.document ? part.document->page_count()
                          : part.raw    ? part.raw->page_count()
                                        : 1);
  }
  runs_ = select_pages(page_counts, ticket_);
  selected_ = pages_in(runs_);
  gather_notes();
}

Pages::~Pages() = default;

int Pages::count() const { return sheets_for_pages(selected_, ticket_.number_up); }

const std::string& Pages::note() const {
  const std::lock_guard lock(notes_mutex_);
  return notes_.back();
}

std::pair<int, int> Pages::locate(int selected) const {
  for (const PageRun& run : runs_) {
    if (selected < run.count) return {run.source, run.first + selected};
    selected -= run.count;
  }
  throw std::out_of_range("There is no such page.");
}

Page Pages::make(int index, std::vector<PlacedPicture>* pictures) {
  const std::lock_guard lock(making_);
  std::vector<PlacedPicture> unwanted;
  if (pictures == nullptr) pictures = &unwanted;
  Page page = ticket_.picture_size     ? make_tiles(index, *pictures)
              : ticket_.number_up == 1 ? make_single(index, *pictures)
                                       : make_grid(index, *pictures);
  if (const Image* raster = std::get_if<Image>(&page); raster != nullptr && drivers_note_.empty()) {
    drivers_note_ = driver_.note_on(*raster, ticket_);
  }
  gather_notes();
  return page;
}

Page Pages::make_single(int index, std::vector<PlacedPicture>& pictures) {
  const auto [source, page] = locate(index);
  const Part& part = parts_[source];
  const std::string& format = part.source.format;
  if (part.raw) return part.raw->page(page);
  if (format == alignment_page_format) {
    Image target = imaging::alignment_target(canvas_, part.ticket);
    make_room_for_offsets(target, canvas_, part.ticket);
    return target;
  }
  if (is_text(format)) return part.document->typeset(page);
  if (auto trimmed = trimmed_page(*part.document, page, canvas_, part.ticket)) return *trimmed;
  imaging::Sheet sheet = decorator_->draw(*part.document, page, canvas_, part.ticket);
  for (const imaging::LaidPicture& laid : sheet.pictures) pictures.push_back({source, laid});
  return std::move(sheet.image);
}

Image Pages::make_grid(int index, std::vector<PlacedPicture>& pictures) {
  const int cells = ticket_.number_up;
  const auto [first_source, first_page] = locate(index * cells);
  const imaging::Grid grid(canvas_, ticket_, cells,
                           parts_[first_source].document->measure(first_page));
  imaging::Sheet sheet{Image(canvas_.size, canvas_.channels)};
  for (int cell = 0; cell < std::min(cells, selected_ - index * cells); ++cell) {
    const auto [source, page] = locate(index * cells + cell);
    const Part& part = parts_[source];
    grid.paste(decorator_->draw(*part.document, page, grid.cell_canvas(),
                                imaging::Grid::cell_ticket(part.ticket)),
               cell, sheet);
    for (const imaging::LaidPicture& laid : std::exchange(sheet.pictures, {}))
      pictures.push_back({source, laid});
  }
  return std::move(sheet.image);
}

/// The sheet's pages take equal shares of the tiles.
Image Pages::make_tiles(int index, std::vector<PlacedPicture>& pictures) {
  const imaging::Tiling tiling(canvas_, ticket_);
  const int first = index * ticket_.number_up;
  const int shown = std::min(ticket_.number_up, selected_ - first);
  imaging::Sheet sheet = tiling.blank_sheet();
  for (int share = 0; share < shown; ++share) {
    const auto [source, page] = locate(first + share);
    const Part& part = parts_[source];
    const imaging::Sheet drawn =
        part.document->draw(page, tiling.tile_canvas(), tiling.tile_ticket(part.ticket));
    for (int tile = share * tiling.count() / shown; tile < (share + 1) * tiling.count() / shown;
         ++tile)
      tiling.paste(drawn, tile, sheet);
    for (const imaging::LaidPicture& laid : std::exchange(sheet.pictures, {}))
      pictures.push_back({source, laid});
  }
  return std::move(sheet.image);
}

void Pages::gather_notes() {
  std::string all;
  const auto add = [&](const std::string& note) {
    if (all.find(note) == std::string::npos) all += (all.empty() ? "" : " ") + note;
  };
  for (const Part& part : parts_) {
    if (part.document) add(part.document->note());
    if (part.raw) add(part.raw->note());
  }
  add(drivers_note_);
  for (const std::string& note : decorator_->notes()) all += (all.empty() ? "" : " ") + note;
  const std::lock_guard lock(notes_mutex_);
  if (all != notes_.back()) notes_.push_back(std::move(all));
}

int count_pages(const Driver& driver, const Source& source, const Ticket& ticket,
                const std::stop_token& stop, const renderer::Priority& priority) {
  if (source.format == raw_format) {
    // It is read in this process, in up to three copies, so it takes a renderer's memory.
    renderer::Pool& pool = renderer::Pool::shared();
    renderer::Budget::Turn turn(pool.budget(), priority, raw_format);
    turn.acquire(std::min<std::uint64_t>(3 * file_size(source.file), pool.most_memory()), stop);
    return RawDocument(driver, source.file, ticket).page_count();
  }
  if (!needs_renderer(source.format)) return 1;
  return renderer::RenderedDocument(
             {source.file, source.format, source.password, driver.model().driver_name, ticket},
             priority, stop)
      .page_count();
}

int count_sheets(const std::vector<Source>& sources, const std::vector<int>& page_counts,
                 const Ticket& ticket) {
  const bool shared = std::all_of(sources.begin(), sources.end(), can_share_a_sheet);
  return sheets_for_pages(pages_in(select_pages(page_counts, ticket)),
                          shared ? ticket.number_up : 1);
}

}  // namespace ribbon::print
