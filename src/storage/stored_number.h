#pragma once

#include <concepts>
#include <nlohmann/json.hpp>
#include <utility>

#include "core/error.h"

namespace ribbon::storage {

/// Reads a whole number of a stored file. Throws Error if it does not fit, where the library's own
/// conversion would cut it down to one that looks sound.
template <std::integral Number>
Number number_in(const nlohmann::json& json) {
  const bool fits = json.is_number_unsigned() ? std::in_range<Number>(json.get<std::uint64_t>())
                                              : json.is_number_integer() &&
                                                    std::in_range<Number>(json.get<std::int64_t>());
  if (!fits) throw Error("a number is too large or not whole");
  return json.get<Number>();
}

template <std::integral Number>
void read_number(const nlohmann::json& json, Number& number) {
  number = number_in<Number>(json);
}

}  // namespace ribbon::storage
