#pragma once

#include <filesystem>
#include <memory>
#include <stop_token>

#include "core/error.h"
#include "core/picture.h"

namespace ribbon::document {

/// The document opens only with a password, and none was given or it is wrong.
class PasswordError : public DocumentError {
 public:
  using DocumentError::DocumentError;
};

/// A file of one or more pictures. One thread uses it at a time.
class Document {
 public:
  virtual ~Document() = default;

  /// At least 1.
  [[nodiscard]] virtual int page_count() const = 0;
  /// Counted from 0; in any order, and as often as wanted. The picture must not outlive this.
  [[nodiscard]] virtual std::unique_ptr<Picture> page(int index) = 0;
  /// What the user should know about the pages drawn so far, or nothing.
  [[nodiscard]] virtual std::string note() const { return {}; }
};

/// Opens a JPEG, PNG, WebP, PWG raster or Apple raster file, whatever its name. The file must
/// stay in place while the document is in use.
///
/// Throws DocumentError or Interrupted. A file of several pages is checked to its end here; damage
/// inside a single picture may show only when its rows are read.
[[nodiscard]] std::unique_ptr<Document> open(const std::filesystem::path& path,
                                             const std::stop_token& stop);

}  // namespace ribbon::document
