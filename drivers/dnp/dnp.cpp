#include "drivers/dnp/dnp.h"

#include <fmt/format.h>

#include "core/self_report.h"
#include "drivers/common/usb_ids.h"
#include "drivers/dnp/channel.h"
#include "drivers/dnp/conversation.h"
#include "drivers/dnp/panel.h"

namespace ribbon::dnp {
namespace {

std::vector<OptionSpec> options_of(const ModelRow& row) {
  if (!row.has_speeds()) return {};
  OptionSpec speed{.name = speed_option,
                   .label = "Speed",
                   .fallback = "normal",
                   .choices = {{"normal", "Normal"}, {"slow", "Slow"}}};
  if (row.engine == Engine::ds820) {
    speed.choices.push_back({"high-density", "High density"});
    speed.help = "It applies only at 300 x 600 dpi.";
    return {speed};
  }
  return {speed,
          {.name = decurl_option,
           .label = "Flatten prints",
           .fallback = "true",
           .choices = {{"false", "No"}, {"true", "Yes"}}}};
}

Model model_of(const ModelRow& row) {
  Model model;
  model.driver_name = row.driver_name;
  model.make = row.make;
  model.name = row.name;
  model.family = family_name;
  model.icon = "dnp";
  if (row.name == "DS-RX1") model.demo_queue = "rx1";
  model.usb = usb_id_of(row.driver_name);
  model.usb_maker = row.is_citizen() ? "CIT" : "Dai";
  if (!row.ieee1284_model.empty()) {
    model.device_id =
        fmt::format("MFG:{};MDL:{};", row.is_citizen() ? "CITIZEN SYSTEMS" : "Dai Nippon Printing",
                    row.ieee1284_model);
  }
  model.pages_per_minute = row.pages_per_minute;
  for (const Format* format : row.formats()) model.media.push_back(format->medium());
  model.trims = row.strip_format() != nullptr;
  if (model.trims) model.media.push_back(row.strip());
  if (row.engine == Engine::qw410) {
    model.trim_label = "Three strips";
    model.media.front().stacked_strips = row.strip().stacked_strips;
  }
  for (const FinishRow& finish : finish_rows) {
    if (row.version_for(finish.finish) == never) continue;
    model.media_types.push_back({std::string(finish.media_type), std::string(finish.label)});
  }
  model.resolutions = {{dpi, dpi}};
  if (row.has_600_dpi()) {
    model.resolutions.push_back({dpi, 2 * dpi});
    model.qualities = {{"normal", "Normal"}, {"high", "High"}};
  }
  model.options = options_of(row);
  return model;
}

class DnpDriver final : public Driver, public SelfReporting {
 public:
  explicit DnpDriver(const ModelRow& row) : row_(row), model_(model_of(row)) {}

  [[nodiscard]] const Model& model() const override { return model_; }

  void check(const Ticket& ticket) const override { print_mode(row_, ticket); }

  [[nodiscard]] Canvas canvas(const Ticket& ticket) const override {
    const PrintMode mode = print_mode(row_, ticket);
    // Frames and captions are drawn with square pixels. The panel then doubles the rows.
    const bool decorated = !ticket.frame.empty() || !ticket.caption.empty();
    return mode.format->canvas(decorated ? 1 : mode.row_scale);
  }

  /// For the newest firmware and any ribbon that the size fits, so nothing is paired or rewound.
  void encode(SheetFeed& feed, const ByteSink& sink) const override {
    const PrintMode mode = print_mode(row_, feed.ticket());
    while (feed.remaining() > 0 && !feed.stop_requested()) {
      Panel(mode, {}, {feed.peek(0)}).write(sink);
      feed.printed(1);
    }
  }

  [[nodiscard]] std::unique_ptr<Conversation> make_conversation() const override {
    return new_conversation(row_);
  }

  [[nodiscard]] SelfReport ask_identity(const Link& link) const override {
    const Channel channel(link);
    channel.discard_stale_replies();
    const Firmware firmware = channel.ask_firmware();
    SelfReport report{.driver_name = model_.driver_name};
    if (firmware.update_mode) return report;
    report.serial = channel.ask_text(Command::serial_number);
    // The CY-02 is to the CY what the RX1HS is to the DS-RX1: firmware 2.00 or later.
    if (row_.name == "CY" && firmware.version >= 200) report.driver_name = "citizen_cy-02";
    return report;
  }

 private:
  const ModelRow& row_;
  Model model_;
};

}  // namespace

Drivers drivers() {
  Drivers all;
  for (const ModelRow& row : model_rows()) all.push_back(std::make_unique<DnpDriver>(row));
  return all;
}

}  // namespace ribbon::dnp
