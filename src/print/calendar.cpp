#include "print/calendar.h"

#include <cstdint>

#include <cstdlib>
#include <filesystem>
#include <fstream>

namespace ribbon::print {

bool clock_is_set() {
  constexpr std::time_t start_of_2025 = 1'735'689'600;
  constexpr std::int64_t day = 86'400;
  const std::time_t now = std::time(nullptr);
  if (now < start_of_2025) return false;
  // systemd-timesyncd carries a stale time across a boot, so its date proves nothing until a time
  // server has answered, or a clock with a battery agrees.
  std::error_code unknown;
  if (!std::filesystem::exists("/run/systemd/timesync", unknown) ||
      std::filesystem::exists("/run/systemd/timesync/synchronized", unknown)) {
    return true;
  }
  std::int64_t hardware = 0;
  std::ifstream("/sys/class/rtc/rtc0/since_epoch") >> hardware;
  return std::abs(hardware - now) < day;
}

std::string local_time(std::time_t time, const char* format) {
  std::tm local{};
  localtime_r(&time, &local);
  std::string text(64, '\0');
  text.resize(std::strftime(text.data(), text.size(), format, &local));
  return text;
}

}  // namespace ribbon::print
