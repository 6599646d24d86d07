#pragma once

#include <map>

#include "access/caller.h"
#include "legacy/lpd/protocol.h"
#include "queue/queues.h"

namespace ribbon::legacy::lpd {

/// Carries out one LPD client's requests on the queues, by the rules that hold over IPP: the
/// server's own machine is the owner, and any other is a guest.
class QueueSpooler final : public Spooler {
 public:
  QueueSpooler(queue::Queues& queues, access::Peer peer)
      : queues_(queues), peer_(std::move(peer)) {}

  void choose_queue(std::string_view name) override;
  void check_room() override;
  void begin_file(const std::string& name, std::uint64_t size) override;
  void append(std::string_view bytes) override;
  void print(const ControlFile& control) override;
  void discard_file(const std::string& name) override;
  std::string status(const Selection& selection, bool in_full) override;
  std::string remove(const std::string& user, const Selection& selection) override;

 private:
  [[nodiscard]] queue::Sender sender_for(std::string_view user) const;
  [[nodiscard]] bool may_see(const queue::Job& job) const;
  /// The jobs that have not ended and that the selection names, in the order of printing.
  [[nodiscard]] std::vector<queue::Job> waiting_jobs(const Selection& selection) const;

  queue::Queues& queues_;
  const access::Peer peer_;
  std::shared_ptr<queue::Queue> queue_;
  std::map<std::string, std::unique_ptr<storage::SpoolFile>> files_;
  storage::SpoolFile* arriving_ = nullptr;
};

}  // namespace ribbon::legacy::lpd
