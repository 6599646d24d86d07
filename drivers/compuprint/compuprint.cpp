#include "drivers/compuprint/compuprint.h"

#include "core/charset.h"
#include "core/error.h"
#include "drivers/compuprint/conversation.h"
#include "drivers/compuprint/encoder.h"
#include "drivers/compuprint/graphics.h"
#include "drivers/compuprint/raw_forms.h"
#include "drivers/compuprint/typesetter.h"

namespace ribbon::compuprint {
namespace {

void check_encoding(const std::string& name) {
  if (name == "auto" || is_known_charset(name)) return;
  throw OptionError(
      "text-encoding must be auto, or a name that \"iconv -l\" lists, such as cp852.");
}

class CompuprintDriver final : public Driver {
 public:
  explicit CompuprintDriver(Printer printer) : printer_(printer), model_(describe(printer)) {}

  [[nodiscard]] const Model& model() const override { return model_; }
  void check(const Ticket& ticket) const override {
    (void)form_for(printer_, ticket);
    check_encoding(ticket.keyword("text-encoding"));
  }
  [[nodiscard]] Canvas canvas(const Ticket& ticket) const override {
    return canvas_for(printer_, ticket);
  }
  [[nodiscard]] TypesetText typeset(std::u32string_view text, const Ticket& ticket) const override {
    return typeset_text(text, text_layout(printer_, ticket));
  }
  [[nodiscard]] RawForms split_raw(ByteView job, const Ticket& ticket) const override {
    return split_raw_job(job, printer_, ticket);
  }
  [[nodiscard]] FinishedForms finished_forms(ByteView data, bool raw,
                                             const Ticket& ticket) const override {
    return find_finished_forms(data, raw, printer_, ticket);
  }
  [[nodiscard]] std::string note_on(const Image& page, const Ticket& ticket) const override {
    return offset_note(page, printer_, ticket);
  }

  void encode(SheetFeed& feed, const ByteSink& sink) const override {
    Encoder encoder(printer_, feed.ticket());
    std::optional<OpenForm> open;
    std::optional<std::size_t> sequel;
    while (feed.remaining() > 0 && !feed.stop_requested()) {
      const std::shared_ptr<const Page> page = feed.peek(0);
      const EncodedForm form = encoder.encode(page, open, feed.remaining() == 1);
      if (!follows_on(*page, sequel)) sink(form.lead_in.bytes());
      sink(form.stream->bytes());
      open = form.leaves_open;
      sequel = encoder.sequel_of(*page);
      feed.printed(1);
    }
  }
  [[nodiscard]] std::unique_ptr<Conversation> make_conversation() const override {
    return new_conversation(printer_);
  }

 private:
  Printer printer_;
  Model model_;
};

}  // namespace

Drivers drivers() {
  Drivers all;
  for (const Carriage& carriage : carriages) {
    for (const CommandSet set : {CommandSet::escpk, CommandSet::ar, CommandSet::oki}) {
      all.push_back(std::make_unique<CompuprintDriver>(Printer{carriage, set}));
    }
  }
  for (const Carriage& carriage : carriages) {
    all.push_back(std::make_unique<CompuprintDriver>(Printer{carriage, CommandSet::epson}));
  }
  return all;
}

}  // namespace ribbon::compuprint
