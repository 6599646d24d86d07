#include "drivers/mitsubishi/decks.h"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

namespace ribbon::mitsubishi {
namespace {

std::string loaded_ribbon_name(const ModelRow& model, RibbonType ribbon) {
  if (ribbon == RibbonType::none) return "no ribbon";
  if (model.takes(ribbon)) return fmt::format("a {} ribbon", ribbon_size(ribbon));
  return fmt::format("an unknown ribbon (type {:02X})", static_cast<int>(ribbon));
}

/// "4x6, 6x8 or 6x9"
std::string ribbon_sizes_for(const PrintMode& mode) {
  std::string sizes;
  for (const RibbonType ribbon : mode.model->ribbons) {
    if (!mode.format->fits(ribbon)) continue;
    sizes += fmt::format("{}{}", sizes.empty() ? "" : ", ", ribbon_size(ribbon));
  }
  if (const std::size_t last = sizes.rfind(','); last != sizes.npos) sizes.replace(last, 1, " or");
  return sizes;
}

bool has_wrong_ribbon(const Deck& deck, const PrintMode& mode) {
  return deck.ribbon && !mode.model->prints(*mode.format, *deck.ribbon);
}

int panel_units(const Deck& deck, const PrintMode& mode) {
  return mode.model->units_per_panel(deck.ribbon.value_or(RibbonType::none));
}

/// Only a single sheet can use it.
bool half_panel_waits(const Deck& deck, const PrintMode& mode) {
  return deck.supply && deck.supply->prints_left % panel_units(deck, mode) != 0;
}

}  // namespace

std::optional<Fault> deck_fault(const Deck& deck) {
  if (deck.error != 0 && deck.error != power_was_lost)
    return explain_error(deck.error, deck.remedy);
  if (deck.supply && deck.supply->prints_left == 0 && !deck.moving) {
    return Fault{Reason::marker_supply_empty, "The ribbon is used up: fit a new one."};
  }
  return std::nullopt;
}

std::optional<Fault> ribbon_fault(const Deck& deck, const PrintMode& mode) {
  if (has_wrong_ribbon(deck, mode)) {
    return Fault{Reason::media_needed,
                 fmt::format("A {} print needs a {} ribbon, but {} is loaded: change the ribbon "
                             "and paper, or cancel the job.",
                             mode.format->name(), ribbon_sizes_for(mode),
                             loaded_ribbon_name(*mode.model, deck.ribbon.value()))};
  }
  if (deck.supply && deck.supply->prints_left < ribbon_cost(deck, mode, 1)) {
    return Fault{Reason::marker_supply_empty,
                 fmt::format("Too little ribbon is left for a {} print: fit a new one.",
                             mode.format->name())};
  }
  return std::nullopt;
}

int choose_deck(const PrinterStatus& printer, const PrintMode& mode, int shunned) {
  const auto drawbacks = [&](int index) {
    const Deck& deck = printer.decks[index];
    return std::tuple(has_wrong_ribbon(deck, mode), deck_fault(deck) || ribbon_fault(deck, mode),
                      deck.moving || deck.temperature == Temperature::cooling, !deck.ribbon,
                      index == shunned, deck.ribbon != mode.format->smallest_ribbon);
  };
  return printer.decks.size() > 1 && drawbacks(1) < drawbacks(0) ? 1 : 0;
}

bool wants_pair(const Deck& deck, const PrintMode& mode) {
  return mode.can_pair() && deck.ribbon && mode.format->pairs_on(*deck.ribbon) &&
         !half_panel_waits(deck, mode);
}

int ribbon_cost(const Deck& deck, const PrintMode& mode, int sheets) {
  const bool uses_half = sheets == 1 && mode.format->pairing &&
                         (half_panel_waits(deck, mode) || !mode.inhibits_rewind());
  return uses_half ? 1 : panel_units(deck, mode);
}

}  // namespace ribbon::mitsubishi
