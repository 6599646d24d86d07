#include "queue/pool.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <sstream>

#include "core/error.h"
#include "core/plain_text.h"
#include "print/option_specs.h"
#include "queue/calibration.h"

namespace ribbon::queue {
namespace {

constexpr std::string_view pool_prefix = "pool://";

std::string percent_decoded(std::string_view text) {
  std::string decoded;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char* const digits = text.data() + at + 1;
    unsigned char byte = 0;
    const bool escaped = text[at] == '%' && at + 2 < text.size() &&
                         std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    decoded += escaped ? static_cast<char>(byte) : text[at];
    if (escaped) at += 2;
  }
  return decoded;
}

}  // namespace

bool is_pool_uri(std::string_view uri) { return uri.starts_with(pool_prefix); }

std::vector<std::string> pool_member_names(std::string_view uri) {
  std::string_view list = is_pool_uri(uri) ? uri.substr(pool_prefix.size()) : "";
  if (list.ends_with('/')) list.remove_suffix(1);
  std::vector<std::string> names;
  std::istringstream stream(std::string(list) + ',');
  for (std::string name; std::getline(stream, name, ',');) {
    if (name.empty()) {
      throw OptionError(
          fmt::format("Bad pool \"{}\": write pool://ONE,OTHER with the names of printers that "
                      "have been added.",
                      plain_text(uri, 80)));
    }
    names.push_back(percent_decoded(name));
  }
  return names;
}

bool can_share_pool(const Driver& one, const Driver& other) {
  return one.model().photo && one.model().family == other.model().family;
}

Options options_on_member(Options options, const std::set<std::string>& chosen, const Model& member,
                          const Options& member_settings) {
  const std::vector<OptionSpec> specs = print::job_options(member);
  std::erase_if(options, [&](const auto& option) {
    return print::find_spec(specs, option.first) == nullptr && !chosen.contains(option.first);
  });
  for (const auto& [name, value] : member_settings) {
    if (is_calibration(name, member) && !chosen.contains(name)) options[name] = value;
  }
  return options;
}

}  // namespace ribbon::queue
