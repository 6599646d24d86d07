#include "server/recent_log.h"

#include <fmt/format.h>

#include <array>
#include <ctime>

#include "core/plain_text.h"

namespace ribbon::server {

void RecentLog::add(LogLevel level, std::string_view line) {
  if (level == LogLevel::debug) return;
  constexpr std::size_t most_lines = 500;
  constexpr const char* prefixes[] = {"", "", "", "Warning: ", "Error: "};
  const std::time_t now = std::time(nullptr);
  std::tm local{};
  std::array<char, 32> time{};
  std::strftime(time.data(), time.size(), "%F %T", localtime_r(&now, &local));

  const std::lock_guard lock(mutex_);
  if (lines_.size() == most_lines) lines_.pop_front();
  lines_.push_back(fmt::format("{} {}{}\n", time.data(), prefixes[static_cast<int>(level)],
                               plain_text(line, 500)));
}

std::string RecentLog::text() const {
  const std::lock_guard lock(mutex_);
  std::string text;
  for (const std::string& line : lines_) text += line;
  return text;
}

}  // namespace ribbon::server
