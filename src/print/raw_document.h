#pragma once

#include <filesystem>

#include "core/driver.h"

namespace ribbon::print {

/// A file in the printer's own language, without any PJL wrapper. Each of its forms is a page.
class RawDocument {
 public:
  /// Throws DocumentError.
  RawDocument(const Driver& driver, const std::filesystem::path& path, const Ticket& ticket);

  [[nodiscard]] int page_count() const { return static_cast<int>(forms_.ends.size()); }
  /// Counted from 0.
  [[nodiscard]] RawPage page(int index) const;
  [[nodiscard]] const std::string& note() const { return forms_.note; }

 private:
  std::shared_ptr<const Bytes> job_;
  RawForms forms_;
};

}  // namespace ribbon::print
