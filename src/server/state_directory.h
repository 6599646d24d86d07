#pragma once

#include <filesystem>

namespace ribbon::server {

/// The state directory, for one run. When root runs the server in another user's directory, as with
/// sudo in the service's, whatever root has left there is that user's at the start and at the end.
class StateDirectory {
 public:
  /// Creates it. Throws Error if it cannot be written.
  explicit StateDirectory(std::filesystem::path path);
  StateDirectory(const StateDirectory&) = delete;
  StateDirectory& operator=(const StateDirectory&) = delete;
  ~StateDirectory() { hand_back(); }

 private:
  void hand_back() const;

  const std::filesystem::path path_;
};

}  // namespace ribbon::server
