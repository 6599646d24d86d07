#include "drivers/dnp/conversation.h"

#include "core/error.h"
#include "drivers/dnp/print_run.h"

namespace ribbon::dnp {
namespace {

class DnpConversation final : public Conversation {
 public:
  explicit DnpConversation(const ModelRow& model) : session_(model) {}

  void keep_notes_in(NoteStore& notes) override { session_.ledger.keep_notes_in(notes); }
  void on_late_sheets(const LateSheets& store) override { session_.ledger.on_late_sheets(store); }

  [[nodiscard]] std::vector<std::uint64_t> unsettled_jobs() const override {
    return session_.ledger.unsettled_jobs();
  }

  void withdraw(const Link& link) override {
    over(link, [&] {
      session_.refresh(link);
      session_.cancel_held_panel(link);
    });
  }

  Status poll(const Link& link) override {
    Status status;
    over(link, [&] { status = session_.refresh(link); });
    return status;
  }

  void print(const Link& link, SheetFeed& feed) override {
    over(link, [&] { print_feed(link, feed, session_); });
  }

 private:
  /// Runs an exchange, and takes note if it ends in the middle of a command or a reply.
  void over(const Link& link, const std::function<void()>& exchange) {
    try {
      exchange();
    } catch (const Error& error) {
      if (dynamic_cast<const TransportError*>(&error) != nullptr || link.abort.stop_requested()) {
        session_.link_lost();
      }
      throw;
    }
  }

  Session session_;
};

}  // namespace

std::unique_ptr<Conversation> new_conversation(const ModelRow& model) {
  return std::make_unique<DnpConversation>(model);
}

}  // namespace ribbon::dnp
