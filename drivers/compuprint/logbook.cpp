#include "drivers/compuprint/logbook.h"

#include <fstream>

namespace ribbon::compuprint {
namespace {

// Each starts with the format's version.
constexpr std::string_view in_command = "1 command";
constexpr std::string_view in_form = "1 form";

}  // namespace

Unfinished Logbook::open(std::filesystem::path file) {
  file_ = std::move(file);
  if (std::ifstream in(file_); in) {
    // A power cut may leave the file empty, and nearly all of a printer's time goes on forms.
    std::string line;
    std::getline(in, line);
    recorded_ = line == in_command ? Unfinished::command : Unfinished::form;
  }
  return recorded_;
}

void Logbook::record(Unfinished state) {
  if (state == recorded_ || file_.empty()) return;
  recorded_ = state;
  std::error_code ignored;
  if (state == Unfinished::nothing) {
    std::filesystem::remove(file_, ignored);
  } else {
    std::filesystem::create_directories(file_.parent_path(), ignored);
    std::ofstream(file_) << (state == Unfinished::form ? in_form : in_command) << '\n';
  }
}

}  // namespace ribbon::compuprint
