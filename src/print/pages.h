#pragma once

#include <mutex>

#include "core/driver.h"

namespace ribbon::print {

/// A document on disk, and its type as detect_format() gave it.
struct Source {
  std::filesystem::path file;
  std::string format;
};

/// The pages of a document that a ticket selects, each made when it is asked for.
class Pages {
 public:
  /// Throws DocumentError.
  Pages(const Driver& driver, const Source& source, const Ticket& ticket, std::stop_token stop);

  [[nodiscard]] int count() const { return static_cast<int>(selected_.size()); }
  /// What the user should know about this print, or nothing.
  [[nodiscard]] const std::string& note() const { return note_; }
  /// Any thread may call it. Throws DocumentError or Interrupted.
  Page make(int index);

 private:
  /// Sets make_, and returns the number of pages in the whole document.
  int open(const Driver& driver, const Source& source, const Ticket& ticket);

  std::stop_token stop_;
  std::mutex mutex_;
  std::function<Page(int)> make_;
  std::vector<int> selected_;
  std::string note_;
};

}  // namespace ribbon::print
