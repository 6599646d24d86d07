#include "drivers/dnp/session.h"

namespace ribbon::dnp {

Status Session::refresh(const Link& link, const std::vector<SheetFeed*>& feeds) {
  monitor.refresh(link);
  const PrinterState& printer = monitor.state();
  if (!printer.firmware.update_mode) ledger.observe(printer, feeds);
  if (ledger.tracker().panels().empty()) {
    half_panel_waits = printer.media.halves_left.value_or(0) % 2 == 1;
  }
  if (printer.reading.status.is_fault()) last_was_gloss.reset();
  cancel_sent = cancel_sent && printer.reading.status.is_fault();
  return status();
}

Status Session::status() const {
  Status described = describe(model, monitor.state());
  ledger.add_to(described, monitor.state().reading.time);
  return described;
}

void Session::cancel_held_panel(const Link& link) {
  const Reading& reading = monitor.state().reading;
  // What CANCEL does to a second panel is not known.
  const auto is_held = [&] {
    return reading.status.is_fault() && ledger.tracker().panels().size() == 1;
  };
  if (cancel_sent || !is_held() || !reading.holds_a_job()) return;
  cancel_sent = true;
  Channel(link).send(bytes_of(header(Command::cancel)));
  refresh(link);
  if (is_held() && !reading.holds_a_job()) ledger.cancelled();
}

void Session::link_lost() {
  monitor.link_lost();
  ledger.link_lost();
  last_was_gloss.reset();
}

}  // namespace ribbon::dnp
