#include "drivers/dnp/messages.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

namespace ribbon::dnp {
namespace {

constexpr std::size_t length_digits = 8;
/// Far more than any reply to the queries that are sent.
constexpr int longest_reply_text = 1024;

struct CommandRow {
  Command command;
  std::string_view group;
  std::string_view name;
  std::size_t number_at = 0;  ///< In a query's reply. The letters before it are not confirmed.
  std::size_t digits = std::string_view::npos;
};

constexpr auto command_rows = std::to_array<CommandRow>({
    {Command::status, "STATUS", ""},
    {Command::free_buffers, "INFO", "FREE_PBUFFER", 3},
    {Command::media, "INFO", "MEDIA", 4, 3},
    {Command::panels_left, "INFO", "MQTY", 4},
    {Command::panels_when_full, "INFO", "MQTY_DEFAULT", 4},
    {Command::reserve, "INFO", "MEDIA_OFFSET", 4},
    {Command::halves_left, "INFO", "RQTY", 4},
    {Command::copies_left, "INFO", "PQTY", 4},
    {Command::firmware, "INFO", "FVER"},
    {Command::serial_number, "INFO", "SERIAL_NUMBER"},
    {Command::media_lot, "INFO", "MLOT"},
    {Command::paper_type, "INFO", "MEDIA_EXT_CODE", 7},
    {Command::lifetime_prints, "MNT_RD", "COUNTER_LIFE", 2},
    {Command::copies, "CNTRL", "QTY"},
    {Command::resume_after_error, "CNTRL", "BUFFCNTRL"},
    {Command::overcoat, "CNTRL", "OVERCOAT"},
    {Command::cutter, "CNTRL", "CUTTER"},
    {Command::speed, "CNTRL", "PRINTSPEED"},
    {Command::size_code, "IMAGE", "MULTICUT"},
    {Command::free_cut, "CNTRL", "FULL_CUTTER_SET"},
    {Command::decurl, "CNTRL", "DECURL"},
    {Command::yellow_plane, "IMAGE", "YPLANE"},
    {Command::magenta_plane, "IMAGE", "MPLANE"},
    {Command::cyan_plane, "IMAGE", "CPLANE"},
    {Command::start, "CNTRL", "START"},
    {Command::cancel, "CNTRL", "CANCEL"},
});

const CommandRow& row_of(Command command) {
  return *std::find_if(command_rows.begin(), command_rows.end(),
                       [&](const CommandRow& row) { return row.command == command; });
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// The digits at the start of `text`.
std::optional<int> leading_number(std::string_view text) {
  int number = 0;
  if (text.empty() || !is_digit(text.front()) ||
      std::from_chars(text.data(), text.data() + text.size(), number).ec != std::errc()) {
    return std::nullopt;
  }
  return number;
}

}  // namespace

std::string_view name_of(Command command) {
  const CommandRow& row = row_of(command);
  return row.name.empty() ? row.group : row.name;
}

std::string header(Command command, std::size_t length) {
  const CommandRow& row = row_of(command);
  return fmt::format("\033P{:6}{:16}{:8}", row.group, row.name,
                     length == 0 ? "" : fmt::format("{:08}", length));
}

Reply parse_reply(ByteView received) {
  const std::string_view all(reinterpret_cast<const char*>(received.data()), received.size());
  const std::string_view digits = all.substr(0, length_digits);
  if (!std::all_of(digits.begin(), digits.end(), is_digit)) return {Reply::State::malformed};
  if (digits.size() < length_digits) return {};
  const int length = leading_number(digits).value_or(0);
  const std::string_view body = all.substr(length_digits);
  if (length > longest_reply_text || std::ssize(body) > length) return {Reply::State::malformed};
  if (std::ssize(body) < length) return {};

  // The RX1 does not end its version with a carriage return, so any control code will do.
  std::string text(body.begin(), std::find_if(body.begin(), body.end(),
                                              [](unsigned char c) { return c < ' ' || c > '~'; }));
  text.erase(text.find_last_not_of(' ') + 1);
  return {Reply::State::complete, text};
}

std::optional<int> number_in(Command query, std::string_view text) {
  const CommandRow& row = row_of(query);
  if (text.size() < row.number_at) return std::nullopt;
  const std::string_view digits = text.substr(row.number_at, row.digits);
  const bool cut_short = row.digits != std::string_view::npos && digits.size() < row.digits;
  constexpr std::size_t most_digits = 9;
  if (cut_short || digits.size() > most_digits ||
      !std::all_of(digits.begin(), digits.end(), is_digit)) {
    return std::nullopt;
  }
  return leading_number(digits);
}

std::optional<Firmware> parse_firmware(std::string_view text) {
  Firmware firmware{std::string(text)};
  firmware.update_mode = text.find("RW") != std::string_view::npos;
  firmware.a_variant = text.find('A') != std::string_view::npos;
  for (std::size_t space = text.find(' '); space != std::string_view::npos;
       space = text.find(' ', space + 1)) {
    const std::size_t point = text.find('.', space);
    if (point == std::string_view::npos || point - space > 3) continue;
    const std::optional<int> major = leading_number(text.substr(space + 1));
    const std::optional<int> minor = leading_number(text.substr(point + 1, 2));
    if (!major || !minor) continue;
    firmware.text = text.substr(0, point + 3);
    firmware.version = *major * 100 + *minor;
    return firmware;
  }
  return firmware.update_mode ? std::optional(firmware) : std::nullopt;
}

}  // namespace ribbon::dnp
