#include "drivers/mitsubishi/conversation.h"

#include "drivers/mitsubishi/print_run.h"
#include "drivers/mitsubishi/report.h"

namespace ribbon::mitsubishi {
namespace {

/// Planes that were worked out for a job which then does not come are dropped after so many polls.
constexpr int polls_to_keep_planes = 3;

class FamilyConversation final : public Conversation {
 public:
  explicit FamilyConversation(const ModelRow& model) : record_{model} {}

  void keep_notes_in(NoteStore& notes) override {
    for (const NoteEntry& entry : record_.note.open(notes).value_or(NoteEntries())) {
      record_.sent = from_note_entry(entry);
    }
  }

  void on_late_sheets(const LateSheets& store) override { record_.finished.on_late_sheets(store); }

  [[nodiscard]] std::vector<std::uint64_t> unsettled_jobs() const override {
    std::vector<std::uint64_t> keys = record_.finished.jobs();
    if (!record_.sent || !record_.sent->wholly_sent) return keys;
    for (const JobSheets& sheets : record_.sent->sheets) keys.push_back(sheets.job_key);
    return keys;
  }

  void withdraw(const Link& link) override {
    CommandChannel channel(link, record_.quiet);
    if (!record_.sent || channel.keeping_quiet()) return;
    record_.refresh(channel);
    const JobId id = record_.sent->id;
    // Cancelling a sheet that is moving could only spoil it.
    if (settle(channel, id) != JobStage::waiting || record_.printer.asleep) return;
    channel.send(cancel_command(id));
    if (record_.sent) settle(channel, id);
  }

  Status poll(const Link& link) override {
    if (++idle_polls_ > polls_to_keep_planes) drop_planes();
    if (!record_.sent) record_.forget_sent();  // In case the disk refused to erase the note.
    record_.finished.credit();
    CommandChannel channel(link, record_.quiet);
    if (channel.keeping_quiet()) return quiet_status();
    record_.refresh(channel);
    if (record_.sent) settle(channel, record_.sent->id);
    return describe(record_.model, record_.printer);
  }

  void print(const Link& link, SheetFeed& feed) override {
    idle_polls_ = 0;
    print_feed(link, feed, record_);
  }

 private:
  void drop_planes() {
    record_.planes.reset();
    idle_polls_ = 0;
  }

  /// Closes the record of the sent job, if the printer shows that it has ended.
  JobStage settle(CommandChannel& channel, JobId id) {
    const JobStatus progress = channel.job_status(id);
    const Outcome outcome = record_.outcome(progress, true);
    if (outcome == Outcome::printed) {
      record_.credit({});
    } else if (outcome != Outcome::open) {
      record_.forget_sent();
    }
    return progress.stage;
  }

  PrinterRecord record_;
  int idle_polls_ = 0;
};

}  // namespace

std::unique_ptr<Conversation> new_conversation(const ModelRow& model) {
  return std::make_unique<FamilyConversation>(model);
}

}  // namespace ribbon::mitsubishi
