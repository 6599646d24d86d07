#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>

struct FT_FaceRec_;
struct FT_LibraryRec_;

namespace ribbon::document {

/// Finds the characters for which neither a PDF file nor the computer has a font.
class MissingFonts {
 public:
  MissingFonts();

  /// The font `name` is not embedded, and the file `substitute`, or nothing, stands in for it.
  void check(const std::string& name, const std::string& substitute, int face, char32_t character);
  /// The font `name` is not embedded, and nothing says which characters it draws.
  void add_unreadable(const std::string& name);
  void add_missing_encodings() { packages_.insert("poppler-data"); }

  /// What went missing and what to install, or nothing.
  [[nodiscard]] std::string note() const;

 private:
  std::shared_ptr<FT_LibraryRec_> library_;
  std::map<std::pair<std::string, int>, std::shared_ptr<FT_FaceRec_>> faces_;
  std::string first_name_;
  std::set<std::string> packages_;
};

}  // namespace ribbon::document
