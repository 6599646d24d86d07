#include "drivers/mitsubishi/mitsubishi.h"

#include "core/self_report.h"
#include "drivers/common/usb_ids.h"
#include "drivers/mitsubishi/command_channel.h"
#include "drivers/mitsubishi/conversation.h"

namespace ribbon::mitsubishi {
namespace {

std::string speed_label(Speed speed) {
  if (speed == Speed::fine) return "Fine";
  return speed == Speed::super_fine ? "Super Fine" : "Ultra Fine";
}

std::vector<Choice> qualities_of(const ModelRow& row) {
  const auto [draft, normal, high] = row.gloss_speeds;
  std::vector<Choice> qualities{{"normal", speed_label(normal)}};
  if (draft != normal) qualities.push_back({"draft", speed_label(draft)});
  qualities.push_back({"high", speed_label(high)});
  return qualities;
}

Model model_of(const ModelRow& row) {
  Model model;
  model.driver_name = row.driver_name;
  model.make = row.make;
  model.name = row.name;
  model.icon = "mitsubishi";
  model.family = family_name;
  if (row.name == "CP-D80DW") model.demo_queue = "d80";
  // A CP-D80DW is also called "d80dw" and "CPD80D".
  if (row.name.starts_with("CP-") && row.name.ends_with("DW")) {
    model.short_name = row.name.substr(3, row.name.size() - 4);
  }
  model.usb = usb_id_of(row.driver_name);
  model.device_id = row.device_id;
  model.trims = true;
  model.pages_per_minute = 4;
  for (const Format& format : row.formats) model.media.push_back(format.medium());
  model.media.push_back(strip_medium());
  model.media_types = {{glossy_media_type, "Gloss"}, {matte_media_type, "Matte (experimental)"}};
  model.resolutions = {{dpi, dpi}};
  model.qualities = qualities_of(row);
  model.options = {{
      .name = sharpening_option,
      .label = "Sharpening",
      .kind = OptionSpec::Kind::integer,
      .fallback = "4",
      .minimum = 0,
      .maximum = sharpening_sets,
      .help = "0 is off, 1 to 3 soften, 4 to 9 sharpen.",
  }};
  return model;
}

class FamilyDriver final : public Driver, public SelfReporting {
 public:
  explicit FamilyDriver(const ModelRow& row) : row_(row), model_(model_of(row)) {}

  [[nodiscard]] const Model& model() const override { return model_; }

  void check(const Ticket& ticket) const override { print_mode(row_, ticket); }

  [[nodiscard]] Canvas canvas(const Ticket& ticket) const override {
    return row_.format_of(ticket.medium).canvas();
  }

  /// For ordinary media, on a ribbon that takes pairs.
  void encode(SheetFeed& feed, const ByteSink& sink) const override {
    const PrintMode mode = print_mode(row_, feed.ticket());
    const Tables tables = load_tables(mode, false);
    for (JobId id = 1; feed.remaining() > 0; id = following(id)) {
      const Panel panel(mode, tables, next_pages(feed, mode));
      sink(panel.header(id));
      panel.write_planes(sink);
      feed.printed(panel.sheets());
    }
  }

  [[nodiscard]] std::unique_ptr<Conversation> make_conversation() const override {
    return new_conversation(row_);
  }

  [[nodiscard]] SelfReport ask_identity(const Link& link) const override {
    QuietPeriod quiet;
    const PrinterStatus printer = CommandChannel(link, quiet).printer_status();
    SelfReport report{printer.serial_number, model_.driver_name};
    for (const ModelRow& row : model_rows()) {
      if (usb_id_of(row.driver_name) == model_.usb && row.decks == std::ssize(printer.decks)) {
        report.driver_name = row.driver_name;
      }
    }
    return report;
  }

 private:
  const ModelRow& row_;
  Model model_;
};

}  // namespace

Drivers drivers() {
  Drivers all;
  for (const ModelRow& row : model_rows()) all.push_back(std::make_unique<FamilyDriver>(row));
  return all;
}

}  // namespace ribbon::mitsubishi
