#include "simulators/common/file_environment.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <fstream>
#include <map>

#include "simulators/common/png_file.h"

namespace ribbon::simulators {
namespace {

namespace fs = std::filesystem;

/// 0 for a file that is no sheet.
int sheet_number(const fs::path& file) {
  constexpr std::string_view prefix = "sheet-";
  const std::string name = file.filename();
  int number = 0;
  if (name.starts_with(prefix) && name.ends_with(".png")) {
    std::from_chars(name.data() + prefix.size(), name.data() + name.size(), number);
  }
  return number;
}

}  // namespace

std::vector<fs::path> list_sheets(const fs::path& directory) {
  std::vector<std::pair<int, fs::path>> numbered;
  std::error_code absent;
  for (const fs::directory_entry& file : fs::directory_iterator(directory, absent)) {
    if (const int number = sheet_number(file); number > 0) numbered.emplace_back(number, file);
  }
  std::sort(numbered.begin(), numbered.end());
  std::vector<fs::path> sheets;
  sheets.reserve(numbered.size());
  for (auto& entry : numbered) sheets.push_back(std::move(entry.second));
  return sheets;
}

std::string read_fault(const fs::path& directory) {
  std::string fault;
  std::ifstream(directory / "fault") >> fault;
  return fault;
}

void FileEnvironment::deliver(const Image& sheet) {
  unstored_.push_back(encode_png(sheet));
  store_sheets();
}

bool FileEnvironment::store_sheets() {
  for (; !unstored_.empty(); unstored_.pop_front()) {
    std::error_code error;
    fs::create_directories(directory_, error);
    // Renamed into place, so that nobody sees half a sheet.
    const fs::path part = directory_ / ".sheet";
    std::ofstream file(part, std::ios::binary);
    file.write(reinterpret_cast<const char*>(unstored_.front().data()),
               static_cast<std::streamsize>(unstored_.front().size()));
    file.close();
    if (!file) return false;
    const auto sheets = list_sheets(directory_);
    const int number = sheets.empty() ? 1 : sheet_number(sheets.back()) + 1;
    fs::rename(part, directory_ / fmt::format("sheet-{:04}.png", number), error);
    if (error) return false;
  }
  return true;
}

void FileEnvironment::violation(std::string_view what) {
  std::ofstream(directory_ / "violations.log", std::ios::app) << what << '\n';
}

void FileEnvironment::count(std::string_view figure, double amount) {
  std::map<std::string, double> totals;
  std::ifstream stored(directory_ / "figures");
  for (std::string name; stored >> name;) stored >> totals[name];
  totals[std::string(figure)] += amount;

  const fs::path part = directory_ / ".figures";
  std::ofstream file(part);
  for (const auto& [name, total] : totals) file << fmt::format("{} {}\n", name, total);
  file.close();
  std::error_code ignored;  // A full disk costs a figure, and must not stop the printer.
  if (file) fs::rename(part, directory_ / "figures", ignored);
}

}  // namespace ribbon::simulators
