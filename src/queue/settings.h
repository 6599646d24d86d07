#pragma once

#include "core/driver.h"

namespace ribbon::queue {

/// The settings that belong to a queue and not to a job.
std::vector<OptionSpec> queue_settings(const Model& model);
/// All that an owner can set: defaults for job options, then queue_settings().
std::vector<OptionSpec> settable_options(const Model& model);

/// A queue's settings, read with their fallbacks.
class Settings {
 public:
  Settings(const Driver& driver, Options values, std::filesystem::path state_directory);

  [[nodiscard]] const Options& values() const { return values_; }
  /// What the owner set, or else the fallback.
  [[nodiscard]] std::string get(std::string_view name) const;

  /// The values after `changes`, in which an empty value means the fallback. Throws OptionError.
  [[nodiscard]] Options changed(const Options& changes) const;
  /// The PWG names of what is loaded: the printer's word, or else the owner's.
  [[nodiscard]] std::vector<std::string> ready_media(const Status& status) const;
  /// The owner's choice, or else what is loaded.
  [[nodiscard]] std::string default_media(const Status& status) const;
  /// A job's own options over the defaults. Throws OptionError, or Refusal for what a guest may not
  /// do.
  [[nodiscard]] Options for_job(const Options& asked, const Status& status, bool guest) const;

 private:
  [[nodiscard]] Options over_defaults(const Options& asked, const Status& status) const;

  const Driver& driver_;
  Options values_;
  std::filesystem::path state_directory_;
};

}  // namespace ribbon::queue
