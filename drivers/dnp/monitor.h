#pragma once

#include "core/status.h"
#include "drivers/dnp/channel.h"
#include "drivers/dnp/faults.h"

namespace ribbon::dnp {

inline constexpr int page_buffers = 2;

/// How far the printer has got, at one moment.
struct Reading {
  TimePoint time;
  StatusCode status;
  int free_buffers = page_buffers;
  int lifetime_prints = 0;
  int copies_left = 0;  ///< Of a job that has begun. Read only while the printer stands still.

  [[nodiscard]] bool holds_a_job() const { return free_buffers < page_buffers || copies_left > 0; }
  [[nodiscard]] bool is_at_rest() const { return status.is_idle() && !holds_a_job(); }
};

struct Media {
  MediaCode ribbon = 0;  ///< 0 if there is none, or it is used up.
  Supply supply;         ///< In panels.
  std::optional<int> halves_left;
  bool is_sticker = false;
  bool lacks_lot = false;  ///< As old DS-RX1 media does in an RX1HS.
};

/// What is known of the printer.
struct PrinterState {
  Firmware firmware;
  std::string serial_number;
  bool rewinds = false;
  Reading reading;
  Media media;
};

/// Keeps a PrinterState up to date, with only the queries that the model and its firmware have.
class Monitor {
 public:
  explicit Monitor(const ModelRow& model) : model_(model) {}

  /// In the firmware's update mode, it reads nothing but the firmware.
  void refresh(const Link& link);
  /// The next refresh may meet another printer, or a reply that was left unread.
  void link_lost() { identified_ = false; }

  [[nodiscard]] const PrinterState& state() const { return state_; }

 private:
  void identify(const Channel& channel);
  [[nodiscard]] Media read_media(const Channel& channel) const;

  const ModelRow& model_;
  PrinterState state_;
  bool identified_ = false;
  std::optional<TimePoint> media_read_;
};

/// The counts that a person sees, from the printer's raw ones. It keeps a `reserve` of panels.
Supply supply_from(const ModelRow& model, int raw_left, int full, int reserve);

}  // namespace ribbon::dnp
