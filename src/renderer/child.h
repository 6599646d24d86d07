#pragma once

#include <sys/types.h>

#include <chrono>
#include <functional>
#include <stop_token>
#include <string>
#include <vector>

#include "core/descriptor.h"

namespace ribbon::renderer {

/// How long to wait for a child.
struct Patience {
  std::chrono::steady_clock::time_point deadline;
  std::stop_token stop;
  /// Called some twenty times a second during a wait. What it throws ends the wait.
  std::function<void()> meanwhile;
};

/// Thrown when a child has gone, or has run out of time.
struct ChildEnded : std::exception {
  enum class Cause { crash, memory, killed, time, missing_library, other_version };

  ChildEnded(Cause how, std::string last_words) : cause(how), detail(std::move(last_words)) {}

  Cause cause;
  std::string detail;  ///< Its last line on standard error in printable ASCII, or how it ended.
};

/// A process with a socket for its standard input. It inherits no other descriptor and no signal
/// settings, and is killed when this object goes. Any thread may use it, one at a time.
class Child {
 public:
  /// Throws ShortageError, or Unavailable if the program cannot be run.
  explicit Child(const std::vector<std::string>& command);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  /// These throw ChildEnded, ShortageError or Interrupted.
  void send(ByteView bytes, const Patience& patience);
  void receive(std::span<std::uint8_t> into, const Patience& patience);

  void pause() const;
  void resume() const;

  /// All that it has used so far, or 0 if that is unknown.
  [[nodiscard]] std::chrono::nanoseconds processor_time() const;
  /// The memory that it shares with no file, in bytes.
  [[nodiscard]] std::uint64_t private_memory() const;

 private:
  void wait_for(short event, const Patience& patience);
  /// False if there was nothing to read.
  bool read_errors();
  [[noreturn]] void throw_ending(const Patience& patience);

  Descriptor socket_;
  Descriptor errors_;
  std::string error_text_;
  pid_t pid_ = -1;
};

}  // namespace ribbon::renderer
