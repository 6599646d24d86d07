#include "transport/text.h"

#include <fcntl.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "core/descriptor.h"

namespace ribbon::transport {

bool is_alphanumeric(char c) {
  return (c >= '0' && c <= '9') || (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z');
}

std::string printable(std::string_view text) {
  const auto blank = [](char c) { return static_cast<unsigned char>(c) <= ' '; };
  while (!text.empty() && blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && blank(text.back())) text.remove_suffix(1);
  std::string result(text);
  std::replace_if(result.begin(), result.end(), [](char c) { return c < ' ' || c > '~'; }, '?');
  return result;
}

std::string folded(std::string_view text) {
  std::string result;
  for (const char c : text) {
    if (is_alphanumeric(c)) result += static_cast<char>(c | 0x20);
  }
  return result;
}

std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view head = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(text.size(), head.size() + 1));
  return head;
}

std::optional<int> whole_number(std::string_view text, int base) {
  int value = 0;
  const char* end = text.data() + text.size();
  const auto result = std::from_chars(text.data(), end, value, base);
  if (result.ec != std::errc() || result.ptr != end || text.front() == '-') return std::nullopt;
  return value;
}

std::string device_id_field(std::string_view device_id,
                            std::initializer_list<std::string_view> keys) {
  for (const std::string_view key : keys) {
    for (std::string_view rest = device_id; !rest.empty();) {
      std::string_view value = take_until(rest, ';');
      if (folded(take_until(value, ':')) == folded(key)) return printable(value);
    }
  }
  return {};
}

std::string kernel_file(const std::filesystem::path& path) {
  const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string content;
  std::array<char, 4096> piece{};
  for (ssize_t size = 0; file && (size = ::read(file.get(), piece.data(), piece.size())) > 0;) {
    content.append(piece.data(), size);
  }
  return content;
}

std::vector<std::filesystem::path> entries_of(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> entries;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    entries.push_back(entry->path());
  }
  std::sort(entries.begin(), entries.end());
  return entries;
}

}  // namespace ribbon::transport
