#include "drivers/mitsubishi/report.h"

#include <fmt/format.h>

#include <algorithm>

#include "drivers/mitsubishi/decks.h"

namespace ribbon::mitsubishi {
namespace {

bool all_decks_blocked(const PrinterStatus& printer) {
  return std::all_of(printer.decks.begin(), printer.decks.end(), deck_fault);
}

/// A deck that is out of action does not count while the other one works.
std::optional<std::vector<std::string>> loaded_media_of(const ModelRow& model,
                                                        const PrinterStatus& printer) {
  std::vector<RibbonType> ribbons;
  for (const Deck& deck : printer.decks) {
    if (deck.ribbon && (!deck_fault(deck) || all_decks_blocked(printer))) {
      ribbons.push_back(*deck.ribbon);
    }
  }
  if (ribbons.empty()) return std::nullopt;
  std::vector<std::string> media;
  bool strips = false;
  for (const Format& format : model.formats) {
    const auto prints = [&](RibbonType ribbon) { return model.prints(format, ribbon); };
    if (std::none_of(ribbons.begin(), ribbons.end(), prints)) continue;
    media.emplace_back(format.pwg_name);
    strips = strips || format.makes_strips();
  }
  if (strips) media.push_back(strip_medium().name);
  return media;
}

std::optional<Supply> supply_of(const PrinterStatus& printer) {
  std::optional<Supply> total;
  for (const Deck& deck : printer.decks) {
    if (!deck.supply) continue;
    const Supply before = total.value_or(Supply{});
    total = Supply{before.prints_left + deck.supply->prints_left,
                   before.prints_when_full + deck.supply->prints_when_full};
  }
  return total;
}

std::vector<Fact> facts_of(const PrinterStatus& printer) {
  std::optional<int> lifetime;
  for (const Deck& deck : printer.decks) {
    if (deck.lifetime_prints) lifetime = lifetime.value_or(0) + *deck.lifetime_prints;
  }
  std::vector<Fact> facts{
      {"firmware-version", "Firmware", printer.firmware},
      {"serial-number", "Serial number", printer.serial_number},
      {"lifetime-prints", "Lifetime prints", lifetime ? std::to_string(*lifetime) : ""},
  };
  std::erase_if(facts, [](const Fact& fact) { return fact.value.empty(); });
  return facts;
}

std::string of_deck(const PrinterStatus& printer, int deck, std::string_view message) {
  if (printer.decks.size() == 1) return std::string(message);
  return fmt::format("{} deck: {}", deck == 0 ? "Lower" : "Upper", message);
}

void add_warnings(Status& status, const PrinterStatus& printer, int index) {
  const Deck& deck = printer.decks[index];
  const auto said = [&](std::string_view message) { return of_deck(printer, index, message); };
  if (deck.supply) warn_if_low(status, *deck.supply, said(""));
  if (deck.temperature == Temperature::preheating) {
    status.message = said("The print head is warming up; printing goes on by itself.");
  } else if (deck.temperature == Temperature::cooling) {
    status.message = said("The print head is cooling down; printing goes on by itself.");
  }
}

void add_fault(Status& status, const PrinterStatus& printer, int index) {
  const Deck& deck = printer.decks[index];
  std::optional<Fault> fault = deck_fault(deck);
  if (!fault && deck.error != 0) fault = explain_error(deck.error, deck.remedy);
  if (fault) warn(status, {fault->reasons.front(), of_deck(printer, index, fault->message)});
}

}  // namespace

Status describe(const ModelRow& model, const PrinterStatus& printer) {
  Status status{.blocked = all_decks_blocked(printer),
                .loaded_media = loaded_media_of(model, printer),
                .supply = supply_of(printer),
                .facts = facts_of(printer)};
  // From the least pressing message to the most, each replacing the one before.
  const int last = static_cast<int>(printer.decks.size()) - 1;
  for (int deck = last; deck >= 0; --deck) add_warnings(status, printer, deck);
  for (int deck = last; deck >= 0; --deck) add_fault(status, printer, deck);
  return status;
}

Status describe(const ModelRow& model, const PrinterStatus& printer, int deck) {
  Status status = describe(model, printer);
  if (!deck_fault(printer.decks.at(deck))) return status;
  // The other deck works, so jobs for its media should pass this one.
  if (!status.blocked) block(status, {Reason::media_needed, {}});
  add_fault(status, printer, deck);
  return status;
}

Status quiet_status() {
  Status status;
  block(status, {Reason::offline,
                 "The printer does not answer, and may be waiting for the rest of an interrupted "
                 "job: if this lasts, switch it off and on."});
  return status;
}

}  // namespace ribbon::mitsubishi
