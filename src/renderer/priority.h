#pragma once

#include <atomic>
#include <memory>
#include <string>

namespace ribbon::renderer {

/// What a document is opened for, the most urgent first.
enum class Urgency { print, count, preview };

/// What decides a document's place in the line for a renderer. Copies share their state.
class Priority {
 public:
  /// `sender` is any key that tells one client from another. Empty is nobody in particular.
  Priority(Urgency urgency = Urgency::print,  // NOLINT(google-explicit-constructor)
           std::string sender = {})
      : urgency_(urgency), sender_(std::move(sender)) {}

  [[nodiscard]] Urgency urgency() const { return urgency_; }
  [[nodiscard]] const std::string& sender() const { return sender_; }
  /// Whether the page that is being made just now gives way to others. Any thread may ask.
  [[nodiscard]] bool is_slow() const { return *slow_; }
  void set_slow(bool slow) const { *slow_ = slow; }

 private:
  Urgency urgency_;
  std::string sender_;
  std::shared_ptr<std::atomic<bool>> slow_ = std::make_shared<std::atomic<bool>>(false);
};

}  // namespace ribbon::renderer
