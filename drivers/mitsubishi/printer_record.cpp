#include "drivers/mitsubishi/printer_record.h"

#include <algorithm>

#include "drivers/mitsubishi/decks.h"

namespace ribbon::mitsubishi {

void PrinterRecord::refresh(CommandChannel& channel) {
  PrinterStatus fresh = channel.printer_status();
  if (fresh.asleep && fresh.serial_number == printer.serial_number &&
      fresh.decks.size() == printer.decks.size()) {
    for (std::size_t index = 0; index < fresh.decks.size(); ++index) {
      Deck& deck = fresh.decks[index];
      const Deck& known = printer.decks[index];
      if (!deck.ribbon) deck.ribbon = known.ribbon;
      if (deck.ribbon == known.ribbon) deck.supply = known.supply;
    }
  }
  printer = std::move(fresh);
}

int PrinterRecord::sent_deck() const {
  return std::min(sent.value().deck, static_cast<int>(printer.decks.size()) - 1);
}

Outcome PrinterRecord::outcome(const JobStatus& progress, bool overdue) const {
  const SentJob& job = sent.value();
  // Another printer has taken its place, and may well know the same ID.
  if (printer.serial_number != job.serial_number) return Outcome::not_printed;
  switch (progress.stage) {
    case JobStage::finished:
      return Outcome::printed;
    case JobStage::failed:
    case JobStage::withdrawn:
      return Outcome::not_printed;
    case JobStage::rejected:
      return Outcome::rejected;
    case JobStage::unknown:
      break;
    default:
      return Outcome::open;
  }

  // A printer that has been switched off forgets its jobs, but not how many it has printed.
  const Deck& deck = printer.decks[sent_deck()];
  if (deck.moving || !(overdue || deck_fault(deck))) return Outcome::open;
  const bool counted =
      job.before.lifetime_prints && deck.lifetime_prints > job.before.lifetime_prints;
  return job.wholly_sent && deck.error != power_was_lost && counted ? Outcome::printed
                                                                    : Outcome::not_printed;
}

void PrinterRecord::forget_sent() {
  note.save({}, Survive::power_cut);
  sent.reset();
}

void PrinterRecord::credit(const std::vector<SheetFeed*>& feeds) {
  for (const JobSheets& sheets : sent.value().sheets) finished.add(sheets);
  forget_sent();
  finished.credit(feeds);
}

void PrinterRecord::prepare(const Panel& panel) {
  if (planes && planes->panel() == panel) return;
  planes.reset();  // First, so that only one panel's are ever in memory.
  planes = std::make_unique<PreparedPlanes>(panel);
}

}  // namespace ribbon::mitsubishi
