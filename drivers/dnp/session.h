#pragma once

#include "drivers/dnp/report.h"
#include "drivers/dnp/sheet_ledger.h"

namespace ribbon::dnp {

/// What is known of one printer, across jobs and connections.
struct Session {
  explicit Session(const ModelRow& row) : model(row), monitor(row) {}

  const ModelRow& model;
  Monitor monitor;
  SheetLedger ledger;
  /// Of the panel that was sent last, if there has been one on this connection.
  std::optional<bool> last_was_gloss;
  /// Half a panel will be left over once the printer has made all that it has been sent.
  bool half_panel_waits = false;
  bool cancel_sent = false;  ///< During the fault that is in force.

  /// Reads the printer, and credits the sheets that have come out. A feed may be null.
  Status refresh(const Link& link, const std::vector<SheetFeed*>& feeds = {});
  [[nodiscard]] Status status() const;
  /// If a fault holds up the printer's only panel, tells the printer to give that up.
  void cancel_held_panel(const Link& link);
  void link_lost();
};

}  // namespace ribbon::dnp
