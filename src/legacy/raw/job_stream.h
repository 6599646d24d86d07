#pragma once

#include "access/caller.h"
#include "legacy/raw/patient_intake.h"

namespace ribbon::legacy {

/// Makes jobs of the bytes of one connection. A later job starts with the printer's settings as the
/// earlier ones left them, since to the sender it is all one stream. Each call may wait for room,
/// and throws Error if the job is refused.
class JobStream {
 public:
  JobStream(const PatientIntake& intake, const access::Peer& peer);

  void append(std::string_view bytes, const std::stop_token& stop);
  /// Makes a job of the forms that are finished, if there are any, and keeps the rest.
  void submit_finished_forms(const std::stop_token& stop);
  /// Makes a job of the rest, finished or not. More may be appended.
  void submit_after_silence(const std::string& note, const std::stop_token& stop);
  /// Makes a job of the rest, at the end of the stream.
  void finish(const std::stop_token& stop);

  /// The sender's bytes that are in no job yet.
  [[nodiscard]] std::uint64_t size() const { return size_; }
  /// Nothing that would print is lost if the connection ends now.
  [[nodiscard]] bool is_between_jobs() const;

 private:
  /// What the last job leaves to the next.
  struct Carry {
    Bytes settings;
    bool raw = false;
    /// It was text whose last form was fed out without a form feed, and one may still follow.
    bool fed_out = false;
  };

  [[nodiscard]] const Model& model() const { return intake_.queue().driver().model(); }
  [[nodiscard]] std::string_view label() const;
  /// Whether the upload is raw or text. Nothing if it is neither, or too large to search.
  [[nodiscard]] std::optional<bool> is_raw() const;
  /// Where the last finished form ends, or 0, and what a job that ends there leaves to the next.
  [[nodiscard]] std::pair<std::size_t, Carry> last_form_end(std::string_view content,
                                                            bool raw) const;
  void submit(const std::string& note, const std::stop_token& stop);
  void clear();

  const PatientIntake& intake_;
  const queue::JobRequest request_;
  Options options_;  ///< The queue's, as they were when the upload began.
  /// The last job's settings and then the sender's bytes. Null while `size_` is 0.
  std::unique_ptr<storage::SpoolFile> upload_;
  std::uint64_t size_ = 0;
  std::string head_;  ///< Of the sender's bytes.
  std::optional<Carry> carry_;
};

}  // namespace ribbon::legacy
