#pragma once

#include <list>
#include <mutex>

#include "core/driver.h"
#include "imaging/sheet.h"
#include "renderer/priority.h"

namespace ribbon::print {

class Decorator;

/// A document on disk, and its type as detect_format() gave it.
struct Source {
  std::filesystem::path file;
  std::string format;
  std::string password;  ///< Of an encrypted PDF. It belongs in no log, message or command line.
  Options options;       ///< Any of document_options(), which then override the ticket's.
};

/// A picture on a sheet, and where it came from.
struct PlacedPicture {
  int source = 0;  ///< Which of the job's documents.
  imaging::LaidPicture laid;
};

/// A run of pages of one document.
struct PageRun {
  int source = 0;
  int first = 0;
  int count = 0;
};

/// The sheets that a ticket makes of a job's documents, each made when it is asked for.
class Pages {
 public:
  /// Throws DocumentError, OptionError, ShortageError or Interrupted, as make() does.
  Pages(const Driver& driver, const std::vector<Source>& sources, const Ticket& ticket,
        const std::stop_token& stop, const renderer::Priority& priority = {});
  Pages(const Driver& driver, const Source& source, const Ticket& ticket,
        const std::stop_token& stop)
      : Pages(driver, std::vector{source}, ticket, stop) {}
  ~Pages();

  /// The sheets of one copy.
  [[nodiscard]] int count() const;
  /// What the user should know about this print, or nothing. Making a sheet may add to it.
  [[nodiscard]] const std::string& note() const;
  /// Any thread may call it. `pictures` is told what lies where on the sheet.
  Page make(int index, std::vector<PlacedPicture>* pictures = nullptr);

 private:
  struct Part;

  /// The document and its page, for a place among those selected.
  [[nodiscard]] std::pair<int, int> locate(int selected) const;
  Page make_single(int index, std::vector<PlacedPicture>& pictures);
  Image make_grid(int index, std::vector<PlacedPicture>& pictures);
  Image make_tiles(int index, std::vector<PlacedPicture>& pictures);
  void gather_notes();

  const Driver& driver_;
  Ticket ticket_;
  Canvas canvas_;
  std::unique_ptr<Decorator> decorator_;
  std::vector<Part> parts_;
  std::vector<PageRun> runs_;
  int selected_ = 0;
  std::string drivers_note_;  ///< On the first raster that had one.
  std::mutex making_;
  mutable std::mutex notes_mutex_;
  std::list<std::string> notes_{1};  ///< The last one counts. The others may still be referred to.
};

/// A document's pages. Nothing is drawn. Throws as Pages does.
int count_pages(const Driver& driver, const Source& source, const Ticket& ticket,
                const std::stop_token& stop, const renderer::Priority& priority);
/// The sheets of one copy of documents with so many pages. None is opened. Throws DocumentError.
int count_sheets(const std::vector<Source>& sources, const std::vector<int>& page_counts,
                 const Ticket& ticket);

}  // namespace ribbon::print
