#pragma once

#include <string>
#include <string_view>

#include "core/option.h"

namespace ribbon::web {

/// One of the folders of assets/languages/.
struct Language {
  std::string tag;        ///< "de"
  Options words;          ///< By key. What its catalogue lacks is there in English.
  std::string catalogue;  ///< The words and the options' labels as JSON, for the scripts.
};

const Language& english();
/// The one that an Accept-Language header likes best, or else English.
const Language& language_for(std::string_view accepted);

}  // namespace ribbon::web
