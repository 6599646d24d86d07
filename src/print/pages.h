#pragma once

#include <mutex>

#include "core/driver.h"

namespace ribbon::print {

/// A document on disk, and its type as detect_format() gave it.
struct Source {
  std::filesystem::path file;
  std::string format;
  std::string password;  ///< Of an encrypted PDF. It belongs in no log, message or command line.
  Options options;       ///< Any of document_options(), which then override the ticket's.
};

/// The sheets that a ticket makes of a job's documents, each made when it is asked for.
class Pages {
 public:
  /// Throws DocumentError, OptionError, ShortageError or Interrupted, as make() does.
  Pages(const Driver& driver, const std::vector<Source>& sources, const Ticket& ticket,
        std::stop_token stop);
  Pages(const Driver& driver, const Source& source, const Ticket& ticket, std::stop_token stop)
      : Pages(driver, std::vector{source}, ticket, std::move(stop)) {}

  /// The sheets of one copy.
  [[nodiscard]] int count() const { return static_cast<int>(selected_.size()); }
  /// What the user should know about this print, or nothing. Making a sheet may add to it.
  [[nodiscard]] const std::string& note() const { return note_; }
  /// Any thread may call it.
  Page make(int index);

 private:
  /// Adds a maker for each page of the document.
  void open(const Driver& driver, const Source& source, Ticket ticket);

  std::stop_token stop_;
  std::mutex mutex_;
  std::vector<std::function<Page()>> all_;
  std::vector<int> selected_;
  std::string note_;
};

/// The sheets of one copy. Nothing is drawn. Throws as Pages does.
int count_sheets(const Driver& driver, const std::vector<Source>& sources, const Ticket& ticket,
                 const std::stop_token& stop);

}  // namespace ribbon::print
