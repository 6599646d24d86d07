#include "drivers/common/old_notes.h"

#include <fmt/format.h>

#include <functional>
#include <sstream>

namespace ribbon {
namespace {

/// 1 JOB PLANES sent
std::optional<NoteEntries> parse_selphy_note(std::istream& in) {
  int version = 0;
  std::uint64_t job = 0;
  std::int64_t planes = 0;
  std::string ending;
  in >> version >> job >> planes >> ending;
  if (version != 1 || ending != "sent") return std::nullopt;
  return NoteEntries{{.kind = "sent", .sheets = {{job, 1}}, .numbers = {{"planes", planes}}}};
}

/// 1 ID DECK ERROR LIFETIME-PRINTS =SERIAL JOB SHEETS [JOB SHEETS] end
std::optional<NoteEntries> parse_mitsubishi_note(std::istream& in) {
  NoteEntry entry{.kind = "sent"};
  int version = 0;
  std::string word;
  in >> version >> entry.numbers["id"] >> entry.numbers["deck"] >> entry.numbers["error"] >>
      entry.numbers["lifetime-prints"] >> word;
  if (!in || version != 1) return std::nullopt;
  entry.texts["serial-number"] = word.substr(1);
  for (JobSheets sheets; in >> sheets.job_key >> sheets.count;) entry.sheets.push_back(sheets);
  in.clear();
  if (!(in >> word) || word != "end") return std::nullopt;  // A power cut may have cut it short.
  return NoteEntries{entry};
}

/// VERSION STATE, and in version 2 any number of these lines:
///
///   progress JOB REMAINING DIGEST BYTES
///   halt JOB REMAINING DIGEST BYTES STATE SECONDS
std::optional<NoteEntries> parse_compuprint_note(std::istream& in) {
  int version = 0;
  NoteEntries entries{{.kind = "unfinished"}};
  if (!(in >> version >> entries[0].texts["state"])) return std::nullopt;
  for (std::string line; version == 2 && std::getline(in, line);) {
    std::istringstream fields(line);
    NoteEntry entry{.sheets = {{}}};
    fields >> entry.kind >> entry.sheets[0].job_key >> entry.sheets[0].count >>
        entry.texts["digest"] >> entry.numbers["bytes"];
    if (entry.kind == "halt") fields >> entry.texts["state"] >> entry.numbers["seconds"];
    if (fields) entries.push_back(std::move(entry));
  }
  return entries;
}

}  // namespace

std::string old_note_name(std::string_view family, const std::string& uri) {
  return fmt::format("{:x}{}", std::hash<std::string>()(uri), family == "selphy" ? ".selphy" : "");
}

std::optional<NoteEntries> parse_old_note(std::string_view family, const std::string& text) {
  std::istringstream in(text);
  if (family == "selphy") return parse_selphy_note(in);
  if (family == "mitsubishi") return parse_mitsubishi_note(in);
  if (family == "compuprint") return parse_compuprint_note(in);
  return std::nullopt;
}

}  // namespace ribbon
