#include "transport/uri.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/error.h"
#include "transport/text.h"

namespace ribbon::transport {

Uri::Uri(std::string_view text) : text_(printable(text)) {
  if (!std::all_of(text.begin(), text.end(), [](char c) { return c > ' ' && c < '\x7f'; })) {
    refuse("write spaces and other special characters as %20 and the like");
  }
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos || !text.substr(colon).starts_with(":/")) {
    refuse("it must start with a scheme, as in socket://printer.local");
  }
  scheme_ = text.substr(0, colon);
  text.remove_prefix(colon + 1);

  std::string_view place = take_until(text, '?');
  if (place.starts_with("//")) {
    place.remove_prefix(2);
    const std::string_view authority = place.substr(0, place.find('/'));
    authority_ = decoded(authority);
    place.remove_prefix(authority.size());
  }
  path_ = decoded(place);

  while (!text.empty()) {
    std::string_view value = take_until(text, '&');
    const std::string name = decoded(take_until(value, '='));
    if (value.empty()) refuse(fmt::format("\"{}\" needs a value", name));
    if (!query_.emplace(name, decoded(value)).second) {
      refuse(fmt::format("\"{}\" is given twice", name));
    }
  }
}

std::string Uri::decoded(std::string_view part) const {
  std::string result;
  for (std::size_t i = 0; i < part.size(); ++i) {
    if (part[i] != '%') {
      result += part[i];
      continue;
    }
    const std::string_view digits = part.substr(i + 1, 2);
    const int code = digits.size() == 2 ? whole_number(digits, 16).value_or(0) : 0;
    if (code < ' ') refuse("% must be followed by the two hex digits of a printable character");
    result += static_cast<char>(code);
    i += 2;
  }
  return result;
}

const std::string& Uri::local_path(std::string_view example) const {
  if (!authority_.empty() || path_.size() < 2) {
    refuse(fmt::format("it needs three slashes and a full path, as in {}", example));
  }
  return path_;
}

void Uri::allow(std::initializer_list<std::string_view> names) const {
  for (const auto& entry : query_) {
    if (entry.first == "status") continue;
    if (std::find(names.begin(), names.end(), entry.first) != names.end()) continue;
    if (names.size() == 0) refuse(fmt::format("{}: takes no parameters of its own", scheme_));
    refuse(fmt::format("\"{}\" is not one of {}", entry.first, fmt::join(names, ", ")));
  }
}

std::string Uri::parameter(std::string_view name, std::string_view fallback) const {
  const auto found = query_.find(name);
  return found == query_.end() ? std::string(fallback) : found->second;
}

std::string Uri::choice(std::string_view name,
                        std::initializer_list<std::string_view> choices) const {
  std::string value = parameter(name, *choices.begin());
  if (std::find(choices.begin(), choices.end(), value) == choices.end()) {
    refuse(fmt::format("{} must be one of {}", name, fmt::join(choices, ", ")));
  }
  return value;
}

void Uri::refuse(std::string_view why) const {
  throw OptionError(fmt::format("Cannot use the device URI \"{}\": {}.", text_, printable(why)));
}

std::string uri_escaped(std::string_view text, std::string_view keep) {
  std::string result;
  for (const char c : text) {
    const bool plain = is_alphanumeric(c) || c == '-' || c == '.' || c == '_' || c == '~' ||
                       keep.find(c) != std::string_view::npos;
    result += plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return result;
}

}  // namespace ribbon::transport
