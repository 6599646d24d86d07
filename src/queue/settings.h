#pragma once

#include <set>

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

  [[nodiscard]] const Driver& driver() const { return driver_; }
  [[nodiscard]] const std::filesystem::path& state_directory() const { return state_directory_; }
  [[nodiscard]] const Options& values() const { return values_; }
  /// What the owner set, or else the fallback. Empty for a setting that the model lacks.
  [[nodiscard]] std::string get(std::string_view name) const;
  /// Likewise for an integer, with 0 for one that the model lacks.
  [[nodiscard]] int number(std::string_view name) const;

  /// The values after `changes`, in which an empty value means the fallback. Throws OptionError.
  [[nodiscard]] Options changed(const Options& changes) const;
  /// The PWG names of what is loaded: the printer's word, or else the owner's.
  [[nodiscard]] std::vector<std::string> ready_media(const Status& status) const;
  /// The owner's choice, or else what is loaded.
  [[nodiscard]] std::string default_media(const Status& status) const;
  /// A job's own options over the defaults. Throws OptionError, or Refusal for what a guest may not
  /// do. The owner's profile is not looked at: if it is amiss, the job waits for it.
  [[nodiscard]] Options for_job(const Options& asked, const Status& status, bool guest) const;
  /// Whether these options, over the defaults, can be printed together.
  [[nodiscard]] bool can_print(const Options& asked, const Status& status) const;
  /// The names of those of a job's options that are not as these defaults have them.
  [[nodiscard]] std::set<std::string> departures(const Options& options) const;
  /// A job's options with today's defaults for those that can depend on a file of the owner's,
  /// unless the job has `chosen` them.
  [[nodiscard]] Options mended(Options options, const std::set<std::string>& chosen) const;

 private:
  struct Specs;
  static const Specs& specs_for(const Model& model);
  void put_on_fanfold(Options& options) const;
  [[nodiscard]] Options over_defaults(const Options& asked, const Status& status) const;

  const Driver& driver_;
  const Specs& specs_;
  Options values_;
  std::filesystem::path state_directory_;
};

}  // namespace ribbon::queue
