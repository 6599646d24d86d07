#pragma once

#include <stdexcept>

namespace ribbon {

/// A failure whose what() is one line for a person: what happened, and what to do about it.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The document is damaged, unsupported or past a limit. Trying again cannot help.
class DocumentError : public Error {
 public:
  using Error::Error;
};

/// An option, a device URI or a file that the owner supplied is wrong. The message names it.
class OptionError : public Error {
 public:
  using Error::Error;
};

/// The device cannot be opened, has gone or has stopped answering. A job waits and reconnects.
class TransportError : public Error {
 public:
  using Error::Error;
};

/// The machine has no process, thread or memory to spare just now. The work is tried again.
class ShortageError : public Error {
 public:
  using Error::Error;
};

/// A stop token ended the work.
class Interrupted : public Error {
 public:
  Interrupted() : Error("Interrupted.") {}
};

}  // namespace ribbon
