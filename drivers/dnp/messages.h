#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/bytes.h"
#include "drivers/dnp/models.h"

// The framing of commands and replies. These are pure functions.
namespace ribbon::dnp {

/// Every command that this driver can send. None of them rewrites firmware or tables.
enum class Command {
  // Queries.
  status,
  free_buffers,
  media,
  panels_left,
  panels_when_full,
  reserve,
  halves_left,
  copies_left,
  firmware,
  serial_number,
  media_lot,
  paper_type,
  lifetime_prints,
  // The rest get no reply.
  copies,
  resume_after_error,
  overcoat,
  cutter,
  speed,
  size_code,
  free_cut,
  decurl,
  yellow_plane,
  magenta_plane,
  cyan_plane,
  start,
  cancel,
};

/// "FREE_PBUFFER"
std::string_view name_of(Command command);
/// The 32 bytes that begin a command with a payload of `length` bytes.
std::string header(Command command, std::size_t length = 0);

inline ByteView bytes_of(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

/// What has arrived of one reply.
struct Reply {
  enum class State { incomplete, complete, malformed };
  State state = State::incomplete;
  std::string text;  ///< Printable ASCII, without its terminator and padding.
};

Reply parse_reply(ByteView received);
/// The number in the reply to `query`. Nothing if there is none where it belongs.
std::optional<int> number_in(Command query, std::string_view text);

struct Firmware {
  std::string text;  ///< "DS-RX1 02.07"
  Version version = 0;
  bool update_mode = false;
  bool a_variant = false;  ///< Such as the DS620A, which cannot rewind.
};

/// Nothing if the text has no version, unless it shows the update mode.
std::optional<Firmware> parse_firmware(std::string_view text);

}  // namespace ribbon::dnp
