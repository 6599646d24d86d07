#include "core/pjl.h"

#include <algorithm>

namespace ribbon {
namespace {

constexpr std::string_view universal_exit = "\033%-12345X";
constexpr std::string_view pjl_prefix = "@PJL";

std::size_t end_of_pjl_lines(std::string_view data, std::size_t at) {
  while (true) {
    // Some spoolers put a line end between the exit and the first line.
    const std::size_t start = std::min(data.find_first_not_of("\r\n", at), data.size());
    if (!data.substr(start).starts_with(pjl_prefix)) return at;
    at = std::min(data.find_first_of("\n\033", start), data.size());
    if (at < data.size() && data[at] == '\n') ++at;
  }
}

}  // namespace

std::size_t pjl_size(std::string_view data) {
  std::size_t size = 0;
  while (data.substr(size).starts_with(universal_exit)) {
    size = end_of_pjl_lines(data, size + universal_exit.size());
  }
  return size;
}

std::string without_pjl(std::string_view data) {
  std::string job;
  job.reserve(data.size());
  if (data.starts_with(pjl_prefix)) data.remove_prefix(end_of_pjl_lines(data, 0));
  while (!data.empty()) {
    const std::size_t plain = std::min(data.find(universal_exit), data.size());
    job += data.substr(0, plain);
    data.remove_prefix(plain);
    data.remove_prefix(pjl_size(data));
  }
  return job;
}

}  // namespace ribbon
