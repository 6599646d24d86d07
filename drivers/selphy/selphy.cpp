#include "drivers/selphy/selphy.h"

#include "drivers/selphy/conversation.h"
#include "drivers/selphy/encoder.h"

namespace ribbon::selphy {
namespace {

class SelphyDriver final : public Driver {
 public:
  explicit SelphyDriver(const ModelRow& row) : row_(row), model_(describe_model(row)) {}

  [[nodiscard]] const Model& model() const override { return model_; }

  void check(const Ticket& ticket) const override { format_for(row_, ticket); }

  [[nodiscard]] Canvas canvas(const Ticket& ticket) const override {
    return canvas_for(row_.family, format_for(row_, ticket).paper);
  }

  void encode(SheetFeed& feed, const ByteSink& sink) const override {
    const Format format = format_for(row_, feed.ticket());
    const Bytes ending = footer(row_.family);
    while (feed.remaining() > 0 && !feed.stop_requested()) {
      write_sheet(format, std::get<Image>(*feed.peek(0)), sink);
      if (!ending.empty()) sink(ending);
      feed.printed(1);
    }
  }

  [[nodiscard]] std::unique_ptr<Conversation> make_conversation() const override {
    return new_conversation(row_);
  }

 private:
  const ModelRow& row_;
  Model model_;
};

}  // namespace

Drivers drivers() {
  Drivers all;
  for (const ModelRow& row : model_rows()) all.push_back(std::make_unique<SelphyDriver>(row));
  return all;
}

}  // namespace ribbon::selphy
