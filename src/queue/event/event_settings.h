#pragma once

#include "queue/job_request.h"
#include "queue/settings.h"

// The settings for an event: who is exempt, and which frames and captions guests may have.
namespace ribbon::queue {

void add_event_settings(std::vector<OptionSpec>& specs, const Model& model);
/// Throws OptionError if this is one of them, or the frame, and the value cannot be used.
void check_event_setting(std::string_view name, const std::string& value,
                         const std::filesystem::path& state_directory);

/// Whether the sender is among the addresses of `guest-exempt`.
[[nodiscard]] bool is_exempt(const Sender& sender, const Settings& settings);
/// The request with `guest-exempt` and `frame-exempt` applied. Throws BadOption if it is a guest's
/// and asks for a frame, a caption or a size that the owner does not offer.
[[nodiscard]] JobRequest under_event_rules(JobRequest request, const Settings& settings);

/// The frames that a guest may choose, with the queue's own first.
[[nodiscard]] std::vector<std::string> frames_for_guests(const Settings& settings);
/// A picture of a true size has no frame, so guests get none where they must have one.
[[nodiscard]] bool guests_may_choose_size(const Settings& settings);

}  // namespace ribbon::queue
