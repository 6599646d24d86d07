#include "drivers/selphy/sheet_note.h"

#include <fstream>
#include <string>

namespace ribbon::selphy {
namespace {

constexpr int note_version = 1;
/// Ends the note, so that one which was cut short is not believed.
constexpr std::string_view note_ending = "sent";

}  // namespace

std::optional<SentSheet> SheetNote::open(std::filesystem::path file) {
  // A queue with another driver may have notes of its own on the same port.
  file_ = std::move(file += ".selphy");
  int version = 0;
  SentSheet sheet;
  std::string ending;
  std::ifstream(file_) >> version >> sheet.job >> sheet.planes >> ending;
  if (version == note_version && sheet.planes <= 3 && ending == note_ending) recorded_ = sheet;
  return recorded_;
}

void SheetNote::record(const std::optional<SentSheet>& sheet) {
  if (file_.empty() || sheet == recorded_) return;
  recorded_ = sheet;
  std::error_code ignored;
  std::filesystem::remove(file_, ignored);
  if (!sheet) return;
  std::filesystem::create_directories(file_.parent_path(), ignored);
  std::ofstream(file_) << note_version << ' ' << sheet->job << ' ' << sheet->planes << ' '
                       << note_ending << '\n';
}

}  // namespace ribbon::selphy
