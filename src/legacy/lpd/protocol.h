#pragma once

#include <cstdint>

#include "legacy/lpd/control_file.h"

// The server's side of the Line Printer Daemon protocol, RFC 1179. It knows no sockets or queues.
namespace ribbon::legacy::lpd {

/// The client's connection. Both calls throw Error if it breaks or stays silent.
class Channel {
 public:
  virtual ~Channel() = default;

  /// The next bytes. Empty once the client has closed its side.
  virtual std::string read() = 0;
  virtual void write(std::string_view bytes) = 0;
};

/// Job numbers and user names. Empty for the command's default.
using Selection = std::vector<std::string>;

/// Does what the client asks. Any call may throw Error, which refuses the command.
class Spooler {
 public:
  virtual ~Spooler() = default;

  /// Comes first, and names the queue that the other calls are about.
  virtual void choose_queue(std::string_view name) = 0;

  /// Throws unless the queue takes a job from this client now.
  virtual void check_room() = 0;
  /// `size` is 0 if it is not known.
  virtual void begin_file(const std::string& name, std::uint64_t size) = 0;
  virtual void append(std::string_view bytes) = 0;
  /// All the files that it names have come. The job is stored when this returns.
  virtual void print(const ControlFile& control) = 0;
  virtual void discard_file(const std::string& name) = 0;

  /// These two return lines of text for the client to show.
  virtual std::string status(const Selection& selection, bool in_full) = 0;
  virtual std::string remove(const std::string& user, const Selection& selection) = 0;
};

/// Serves the one command that a connection carries. A job's last file is acknowledged only after
/// Spooler::print(). A failure is told to the client, and then thrown.
void serve_command(Channel& channel, Spooler& spooler);

}  // namespace ribbon::legacy::lpd
