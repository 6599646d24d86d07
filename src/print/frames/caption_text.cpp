#include "print/frames/caption_text.h"

#include <algorithm>
#include <array>
#include <utility>

#include "core/plain_text.h"
#include "print/calendar.h"

namespace ribbon::print {
namespace {

constexpr std::string_view no_clock =
    "The server's clock has not been set, so the caption has no date. Connect the server to the "
    "internet once, or type the date into the caption.";
constexpr std::string_view no_exif =
    "The picture does not say when it was taken, so the caption has no such date.";

std::string in_pattern(std::string_view date, std::string_view pattern) {
  const auto unpadded = [](std::string_view two) { return two.substr(two[0] == '0' ? 1 : 0); };
  const std::array<std::pair<std::string_view, std::string_view>, 6> fields{{
      {"YYYY", date.substr(0, 4)},
      {"YY", date.substr(2, 2)},
      {"MM", date.substr(5, 2)},
      {"M", unpadded(date.substr(5, 2))},
      {"DD", date.substr(8, 2)},
      {"D", unpadded(date.substr(8, 2))},
  }};
  std::string text;
  while (!pattern.empty()) {
    const auto* const field =
        std::find_if(fields.data(), fields.data() + fields.size(),
                     [&](const auto& each) { return pattern.starts_with(each.first); });
    const bool known = field != fields.data() + fields.size();
    text += known ? field->second : pattern.substr(0, 1);
    pattern.remove_prefix(known ? field->first.size() : 1);
  }
  return text;
}

/// "Anna & Ben, " has lost its date, and must lose its comma too.
std::string_view without_separators(std::string_view text) {
  for (std::size_t before = 0; std::exchange(before, text.size()) != text.size();) {
    for (const std::string_view mark : {" ", ",", "-", "|", "·", "•", "–", "—"}) {
      if (text.starts_with(mark)) text.remove_prefix(mark.size());
      if (text.ends_with(mark)) text.remove_suffix(mark.size());
    }
  }
  return text;
}

}  // namespace

CaptionText fill_in_dates(std::string_view caption, const CaptionDates& dates) {
  constexpr std::size_t date_length = std::string_view("YYYY-MM-DD").size();
  CaptionText result;
  while (!caption.empty()) {
    const std::size_t end = caption.starts_with('{') ? caption.find('}') : std::string_view::npos;
    const std::string_view field = end == std::string_view::npos ? "" : caption.substr(1, end - 1);
    const std::string_view name = field.substr(0, field.find(':'));
    if (name != "date" && name != "taken") {
      result.text += caption.front();
      caption.remove_prefix(1);
      continue;
    }
    const std::string& date = name == "date" ? dates.today : dates.taken;
    const std::string_view excuse = name == "date" ? no_clock : no_exif;
    if (date.size() == date_length) {
      result.text += name == field ? date : in_pattern(date, field.substr(name.size() + 1));
    } else if (result.note.find(excuse) == std::string::npos) {
      result.note += (result.note.empty() ? "" : " ") + std::string(excuse);
    }
    caption.remove_prefix(end + 1);
  }
  result.text =
      plain_text(result.note.empty() ? result.text : without_separators(result.text), 512);
  return result;
}

std::string clock_note(std::string_view caption) {
  if (caption.empty() || clock_is_set()) return {};
  return fill_in_dates(caption, {.taken = "2000-01-01"}).note;
}

std::string todays_date() {
  return clock_is_set() ? local_time(std::time(nullptr), "%Y-%m-%d") : "";
}

}  // namespace ribbon::print
