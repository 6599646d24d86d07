#include "ipp/holds.h"

#include <optional>

#include "ipp/message.h"
#include "print/bad_option.h"

namespace ribbon::ipp {
namespace {

struct Period {
  const char* keyword;
  bool (*includes)(const std::tm&);
};

// The hours are those of PAPPL and CUPS.
constexpr bool is_day(const std::tm& time) { return time.tm_hour >= 6 && time.tm_hour < 18; }
constexpr bool is_night(const std::tm& time) { return !is_day(time); }
constexpr Period hold_periods[] = {
    {"day-time", is_day},
    {"evening", is_night},
    {"night", is_night},
    {"second-shift", [](const std::tm& time) { return time.tm_hour >= 16; }},
    {"third-shift", [](const std::tm& time) { return time.tm_hour < 8; }},
    {"weekend", [](const std::tm& time) { return time.tm_wday == 0 || time.tm_wday == 6; }},
};

Hold hold_until_period(const Period& period, std::time_t now) {
  std::tm local{};
  if (period.includes(*localtime_r(&now, &local))) return {};
  // An hour at a time, so that a change to summer time on the way does no harm.
  std::time_t start = now - local.tm_min * 60 - local.tm_sec;
  do {
    start += 3600;
  } while (!period.includes(*localtime_r(&start, &local)));
  return {true, start};
}

std::optional<Hold> hold_until_time_of_day(const std::string& text, std::time_t now) {
  constexpr int day = 24 * 3600;
  for (const char* form : {"%H:%M", "%H:%M:%S"}) {
    std::tm time{};
    const char* end = strptime(text.c_str(), form, &time);
    if (end == nullptr || *end != '\0') continue;
    const std::time_t today =
        now - now % day + time.tm_hour * 3600 + time.tm_min * 60 + time.tm_sec;
    return Hold{true, today > now ? today : today + day};
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::string> hold_keywords() {
  std::vector<std::string> keywords{"no-hold", "indefinite"};
  for (const Period& period : hold_periods) keywords.emplace_back(period.keyword);
  return keywords;
}

Hold hold_for(const std::string& keyword, std::time_t now) {
  if (keyword == "no-hold" || keyword == "indefinite") return {keyword == "indefinite"};
  for (const Period& period : hold_periods) {
    if (keyword == period.keyword) return hold_until_period(period, now);
  }
  if (const auto hold = hold_until_time_of_day(keyword, now)) return *hold;
  std::string advice = "use ";
  for (const std::string& each : hold_keywords()) advice += each + ", ";
  throw print::BadOption("job-hold-until", keyword, advice + "or HH:MM in UTC");
}

Hold read_hold(ipp_t* request, const char* fallback) {
  const std::time_t now = std::time(nullptr);
  if (ipp_attribute_t* date = ippFindAttribute(request, "job-hold-until-time", IPP_TAG_DATE)) {
    const std::time_t until = ippDateToTime(ippGetDate(date, 0));
    return until > now ? Hold{true, until} : Hold{};
  }
  return hold_for(ipp_keyword(request, "job-hold-until", fallback), now);
}

}  // namespace ribbon::ipp
