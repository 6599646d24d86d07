#pragma once

#include <string>

#include "core/error.h"
#include "document/readers.h"
#include "testsuite/unit/support/scratch_directory.h"

namespace ribbon::testing {

inline Bytes all_rows(Rows& rows) {
  Bytes pixels(rows.layout().row_bytes() * rows.layout().size.height);
  rows.read(pixels);
  return pixels;
}

inline Bytes pixels_of(Picture& picture, const std::stop_token& stop = {}) {
  const PixelSize size = picture.info().size;
  return all_rows(*picture.rows({size, {0, 0, size.width, size.height}}, stop));
}

/// The message of the DocumentError that `action` throws, or "accepted".
template <typename Action>
std::string refusal(const Action& action) {
  try {
    static_cast<void>(action());
  } catch (const DocumentError& error) {
    return error.what();
  }
  return "accepted";
}

/// A document made from bytes.
class StoredDocument {
 public:
  explicit StoredDocument(std::string_view content) {
    const std::filesystem::path file = directory_.write("document", content);
    document_ = content.starts_with("%PDF") ? document::open_pdf(document::InputFile(file), {})
                                            : document::open(file, {});
  }
  document::Document* operator->() const { return document_.get(); }

 private:
  ScratchDirectory directory_;
  std::unique_ptr<document::Document> document_;
};

}  // namespace ribbon::testing
