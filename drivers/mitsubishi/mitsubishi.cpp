#include "drivers/mitsubishi/mitsubishi.h"

#include "drivers/mitsubishi/conversation.h"
#include "drivers/mitsubishi/panel.h"
#include "drivers/mitsubishi/vendor_energy.h"

namespace ribbon::mitsubishi {
namespace {

Model d80_model() {
  Model model;
  model.driver_name = "mitsubishi_cp-d80dw";
  model.make = "Mitsubishi";
  model.name = "CP-D80DW";
  model.icon = "mitsubishi";
  model.usb = UsbId{0x06D3, 0x3B36};
  model.device_id = "MFG:MITSUBISHI;CMD:MEL;MDL:CPD80D;CLS:PRINTER;";
  model.trims = true;
  model.pages_per_minute = 4;
  for (const Format& format : formats()) model.media.push_back(format.medium());
  model.media_types = {{glossy_media_type, "Gloss"}, {matte_media_type, "Matte (experimental)"}};
  model.resolutions = {{dpi, dpi}};
  model.qualities = {{"normal", "Super Fine"}, {"draft", "Fine"}, {"high", "Ultra Fine"}};
  model.options = {{
      .name = sharpening_option,
      .label = "Sharpening with vendor tables",
      .kind = OptionSpec::Kind::integer,
      .fallback = "4",
      .minimum = 0,
      .maximum = sharpening_sets,
      .help = "Used only with the vendor's .cpc files: 0 is off, 1 to 3 soften, 4 to 9 sharpen.",
  }};
  return model;
}

class D80Driver final : public Driver {
 public:
  [[nodiscard]] const Model& model() const override { return model_; }

  void check(const Ticket& ticket) const override { recipe_for(ticket); }

  [[nodiscard]] Canvas canvas(const Ticket& ticket) const override {
    return format_of(ticket.medium).canvas();
  }

  void encode(SheetFeed& feed, const ByteSink& sink) const override {
    const Recipe recipe = recipe_for(feed.ticket());
    for (JobId id = 1; feed.remaining() > 0; id = following(id)) {
      const Panel panel(recipe, next_pages(feed, recipe));
      panel.write(id, sink);
      feed.printed(panel.sheets());
    }
  }

  [[nodiscard]] std::unique_ptr<Conversation> converse() const override {
    return make_conversation();
  }

 private:
  Model model_ = d80_model();
};

}  // namespace

Drivers drivers() {
  Drivers all;
  all.push_back(std::make_unique<D80Driver>());
  return all;
}

}  // namespace ribbon::mitsubishi
