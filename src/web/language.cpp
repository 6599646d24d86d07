#include "web/language.h"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>

#include "core/assets.h"

namespace ribbon::web {
namespace {

/// The files of a language's folder, one for each topic, laid over the English ones.
Language load_language(const std::string& tag) {
  nlohmann::json catalogue;
  for (const std::string& folder : {std::string("en"), tag}) {
    for (const std::string_view topic : assets_in("languages/" + folder + "/"))
      catalogue.merge_patch(nlohmann::json::parse(asset(topic)));
  }
  return {tag, catalogue["words"].get<Options>(), catalogue.dump()};
}

const std::vector<Language>& languages() {
  static const std::vector<Language> all{load_language("en"), load_language("de"),
                                         load_language("fr"), load_language("es"),
                                         load_language("it")};
  return all;
}

/// Of "de-CH;q=0.8".
double weight_of(const std::string& wish) {
  const std::size_t at = wish.find("q=");
  if (at == std::string::npos) return 1;
  std::istringstream number(wish.substr(at + 2));
  double weight = 0;
  number >> weight;
  return weight;
}

}  // namespace

const Language& english() { return languages().front(); }

const Language& language_for(std::string_view accepted) {
  const Language* best = &english();
  double best_weight = 0;
  std::istringstream wishes{std::string(accepted)};
  for (std::string wish; std::getline(wishes >> std::ws, wish, ',');) {
    for (char& c : wish) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
    const std::string tag = wish.substr(0, wish.find_first_of("-; "));
    const auto known = std::find_if(languages().begin(), languages().end(),
                                    [&](const Language& each) { return each.tag == tag; });
    if (known == languages().end() || weight_of(wish) <= best_weight) continue;
    best = &*known;
    best_weight = weight_of(wish);
  }
  return *best;
}

}  // namespace ribbon::web
