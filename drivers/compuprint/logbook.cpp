#include "drivers/compuprint/logbook.h"

#include <fstream>

namespace ribbon::compuprint {
namespace {

// Each starts with the format's version.
constexpr std::string_view kInCommand = "1 command";
constexpr std::string_view kInForm = "1 form";

}  // namespace

Unfinished Logbook::open(std::filesystem::path file) {
  file_ = std::move(file);
  if (std::ifstream in(file_); in) {
    // A power cut may leave the file empty, and nearly all of a printer's time goes on forms.
    std::string line;
    std::getline(in, line);
    recorded_ = line == kInCommand ? Unfinished::command : Unfinished::form;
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
    std::ofstream(file_) << (state == Unfinished::form ? kInForm : kInCommand) << '\n';
  }
}

}  // namespace ribbon::compuprint
