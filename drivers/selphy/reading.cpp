#include "drivers/selphy/reading.h"

#include <fmt/format.h>

#include <algorithm>

namespace ribbon::selphy {
namespace {

struct Advice {
  std::string_view message;
  Reason reason;
  /// Where one code stands for two things.
  std::optional<Reason> other_reason;

  [[nodiscard]] Fault fault() const {
    Fault result{reason, std::string(message)};
    if (other_reason) result.reasons.push_back(*other_reason);
    return result;
  }
};

constexpr Advice no_paper{"Out of paper, or the sheet did not feed: refill the tray.",
                          Reason::media_empty};
constexpr Advice no_tray{"The paper tray is missing: fill it and push it in.",
                         Reason::input_tray_missing};
constexpr Advice no_ribbon{"No ink cassette: put one in and close its door.",
                           Reason::marker_supply_empty};
constexpr Advice ribbon_used_up{"The ribbon is used up: replace the ink cassette.",
                                Reason::marker_supply_empty};
constexpr Advice ribbon_fault{
    "The ribbon is jammed or torn: clear any paper, then tighten or replace the ink cassette.",
    Reason::marker_supply_empty, Reason::media_jam};
constexpr Advice no_cassette{"No cassette: put one in and close the cover.", Reason::media_needed};
constexpr Advice cassette_used_up{"The cassette is used up: replace it.", Reason::media_empty,
                                  Reason::marker_supply_empty};
constexpr Advice open_cover{"The cover is open: clear any jammed paper and close it.",
                            Reason::cover_open};
constexpr Advice open_cover_or_no_cassette{
    "The cover is open or the cassette is missing: check the cassette and close the cover.",
    Reason::cover_open};
constexpr Advice not_understood{
    "The printer did not understand its data: if this lasts, switch it off and on.", Reason::other};
constexpr Advice wrong_tray{"The paper is the wrong size: change the tray.", Reason::media_needed};

struct ErrorCode {
  int code;
  Advice advice;
};

constexpr auto cp_errors =
    std::to_array<ErrorCode>({{0x01, no_paper}, {0x04, ribbon_fault}, {0x08, ribbon_used_up}});
constexpr auto cp10_errors =
    std::to_array<ErrorCode>({{0x01, no_paper}, {0x08, ribbon_used_up}, {0x80, no_ribbon}});
/// Byte 8, then byte 10.
constexpr auto es3_errors = std::to_array<ErrorCode>({
    {0x010F, not_understood},
    {0x0101, cassette_used_up},
    {0x0302, no_cassette},
    {0x0501,
     {"The cassette is the wrong kind: change it, or set media-ready to its size and send the job "
      "again.",
      Reason::media_needed}},
    {0x0804, open_cover},
});
constexpr auto es40_errors = std::to_array<ErrorCode>({
    {0x01, not_understood},
    {0x32,
     {"The cassette is used up or the cover is open: check the cassette and close the cover.",
      Reason::media_empty, Reason::cover_open}},
});
constexpr Advice empty_and_wrong{"The tray is empty and the ink cassette is the wrong size.",
                                 Reason::media_needed};
constexpr auto cp790_errors = std::to_array<ErrorCode>({
    {0x11, no_paper},
    {0x12, no_tray},
    {0x13, empty_and_wrong},
    {0x21, ribbon_used_up},
    {0x22, no_tray},
    {0x23, empty_and_wrong},
});
constexpr auto cp820_errors = std::to_array<ErrorCode>({
    {0x01, {"The battery is too low to print: connect the power supply.", Reason::other}},
    {0x02, no_paper},
    {0x03,
     {"The paper tray is missing or empty: fill it and push it in.", Reason::input_tray_missing}},
    {0x04, wrong_tray},
    {0x05, wrong_tray},
    {0x06, ribbon_used_up},
    {0x07, no_ribbon},
    {0x08, {"The ink cassette is the wrong size: change it.", Reason::media_needed}},
    {0x09, {"No paper and no ink cassette: load both.", Reason::media_needed}},
    {0x0A,
     {"The paper and the ink cassette are the wrong size: change both.", Reason::media_needed}},
    {0x0B, {"Paper jam: take out the tray and remove the sheet.", Reason::media_jam}},
    {0x0C, {"The ribbon is jammed: take out the ink cassette and tighten it.", Reason::media_jam}},
    {0x0D, {"The printer rejects the ink cassette: replace it.", Reason::marker_supply_empty}},
    {0x0E,
     {"The ink cassette is not recognised: refit or replace it.", Reason::marker_supply_empty}},
    {0x0F, {"The paper is not recognised: refit the tray.", Reason::media_needed}},
    {0x10, not_understood},
});

void halt(Reading& reading, const Advice& advice) {
  reading.error = true;
  reading.fault = advice.fault();
}

void look_up_error(Reading& reading, std::span<const ErrorCode> table, int code) {
  if (code == 0) return;
  for (const ErrorCode& entry : table) {
    if (entry.code == code) return halt(reading, entry.advice);
  }
  const std::string message = fmt::format(
      "The printer reports error {:02X}: look for a jam, then switch it off and on.", code);
  halt(reading, {message, Reason::other});
}

/// `number` counts from 0, for the postcard.
std::optional<Paper> paper_numbered(int number) {
  if (number < 0 || number > static_cast<int>(Paper::wide)) return std::nullopt;
  return static_cast<Paper>(number);
}

void set_media(Reading& reading, int tray, int ribbon) {
  reading.reports_media = true;
  reading.tray = paper_numbered(tray);
  reading.ribbon = paper_numbered(ribbon);
}

/// An absent part explains an error better than the error's own code does.
void note_absences(Reading& reading, bool tray_absent, bool ribbon_absent) {
  reading.part_missing = tray_absent || ribbon_absent;
  if (tray_absent && ribbon_absent) {
    reading.fault = Advice{"No paper tray and no ink cassette: put both in.",
                           Reason::input_tray_missing, Reason::marker_supply_empty}
                        .fault();
  } else if (tray_absent || ribbon_absent) {
    reading.fault = (tray_absent ? no_tray : no_ribbon).fault();
  }
}

void read_media_nibbles(Reading& reading, int code) {
  const auto absent = [](int nibble) { return nibble == 0 || nibble == 0xF; };
  set_media(reading, (code >> 4) - 1, (code & 0xF) - 1);
  note_absences(reading, absent(code >> 4), absent(code & 0xF));
}

void want(Reading& reading, int plane) {
  reading.phase = Phase::wants_plane;
  reading.plane = plane;
}

void read_cp(Reading& reading, const Frame& frame, bool is_cp10) {
  if (frame[0] == 0x01) reading.phase = Phase::idle;
  if (frame[0] == 0x02) {
    reading.phase = Phase::feeding;
    reading.step |= static_cast<std::uint32_t>(frame[4]) << 24;
    if (is_cp10 || frame[4] == 0x70) want(reading, 0);
  }
  if (frame[0] == 0x04) want(reading, 1);
  if (frame[0] == 0x08) want(reading, 2);
  if (frame[0] == 0x20) reading.phase = Phase::done;
  if (is_cp10) return look_up_error(reading, cp10_errors, frame[2]);
  look_up_error(reading, cp_errors, frame[2]);
  read_media_nibbles(reading, frame[6]);
}

void run_out(Reading& reading) {
  halt(reading, cassette_used_up);
  reading.between_sheets = true;
}

void read_es1(Reading& reading, const Frame& frame) {
  if (frame[0] == 0x02) reading.phase = Phase::idle;
  if (frame[0] >= 0x04 && frame[0] <= 0x06 && frame[2] == 0) reading.phase = Phase::done;
  if (frame[0] == 0x04 && frame[2] == 0x01) want(reading, 0);
  if (frame[0] == 0x04 && frame[2] == 0x03) want(reading, 1);
  if (frame[0] == 0x04 && frame[2] == 0x07) want(reading, 2);
  set_media(reading, frame[6] - 1, frame[6] - 1);
  if (frame[1] == 0x01 || frame[6] == 0xFF) halt(reading, open_cover_or_no_cassette);
  if (frame[0] == 0x0F) run_out(reading);
}

void read_es2(Reading& reading, const Frame& frame) {
  if (frame[0] == 0x02) reading.phase = Phase::idle;
  if (frame[0] == 0x03 && frame[2] == 0x01) want(reading, 0);
  if (frame[0] == 0x06 && frame[2] == 0x03) want(reading, 1);
  if (frame[0] == 0x09 && frame[2] == 0x07) want(reading, 2);
  if (frame[0] >= 0x09 && frame[0] <= 0x13 && frame[2] == 0) reading.phase = Phase::done;
  set_media(reading, frame[4] - 1, frame[4] - 1);
  if (frame[4] == 0x05) halt(reading, no_cassette);
  if (frame[0] == 0x16 && frame[1] == 0x01) halt(reading, open_cover);
  if (frame[0] == 0x14) run_out(reading);
}

/// The ES3, ES40 and CP790 have the same states, though not in the same byte.
void read_footer_family_phase(Reading& reading, int state, int plane_code) {
  if (state == 0) reading.phase = plane_code == 0x10 ? Phase::wants_footer : Phase::idle;
  for (const int plane : {0, 1, 2}) {
    if (state == 2 * plane + 1 && plane_code == plane + 1) want(reading, plane);
  }
}

void read_es40(Reading& reading, const Frame& frame) {
  read_footer_family_phase(reading, frame[1], frame[2]);
  look_up_error(reading, es40_errors, frame[3]);
  // Its code for an absent cassette is not known, so any other value says nothing.
  const int code = frame[11];
  if (code >= 0x11 && code <= 0x44 && code % 0x11 == 0) read_media_nibbles(reading, code);
}

void read_cp790(Reading& reading, const Frame& frame) {
  read_footer_family_phase(reading, frame[1], frame[2]);
  look_up_error(reading, cp790_errors, frame[3]);
  set_media(reading, frame[5], frame[4] >> 4);
  note_absences(reading, frame[5] == 0xFF, frame[4] == 0xFF);
}

void read_cp820(Reading& reading, const Frame& frame) {
  if (frame[0] == 0x01) reading.phase = Phase::idle;
  if (frame[0] == 0x02) reading.phase = Phase::feeding;
  reading.last_pass = frame[0] == 0x20;
  reading.battery_low = (frame[7] & 3) == 3;
  const int code = frame[2];
  look_up_error(reading, cp820_errors, code);
  read_media_nibbles(reading, frame[6]);
  const auto is_among = [code](std::initializer_list<int> codes) {
    return std::find(codes.begin(), codes.end(), code) != codes.end();
  };
  reading.awaits_refill =
      reading.phase == Phase::feeding && is_among({0x02, 0x03, 0x06, 0x07, 0x09});
  reading.ends_a_sheet = is_among({0x02, 0x0B, 0x0C, 0x10});

  // The driver that is proven on these models heeds no error code while they are idle, and never
  // misses the tray. Only the ink cassette's own nibble is beyond doubt.
  if (reading.phase == Phase::idle) reading.error = false;
  if (reading.error || !reading.ribbon) return;
  reading.doubtful = reading.fault.has_value();
  if (reading.part_missing) reading.tray = reading.ribbon;
}

}  // namespace

std::optional<Reading> decode(Family family, const Frame& frame) {
  Reading reading;
  reading.phase = Phase::printing;  // Any state without a name is waited out.
  reading.step = frame[0] << 16 | frame[1] << 8 | frame[2];
  switch (family) {
    case Family::cp10:
    case Family::cp:
    case Family::cp900:
      read_cp(reading, frame, family == Family::cp10);
      break;
    case Family::es1:
      read_es1(reading, frame);
      break;
    case Family::es2:
      read_es2(reading, frame);
      break;
    case Family::es3:
      read_footer_family_phase(reading, frame[0], frame[2]);
      look_up_error(reading, es3_errors, frame[8] << 8 | frame[10]);
      break;
    case Family::es40:
      read_es40(reading, frame);
      break;
    case Family::cp790:
      read_cp790(reading, frame);
      break;
    case Family::cp820:
      if (frame[1] != 0) return std::nullopt;
      read_cp820(reading, frame);
      break;
  }
  return reading;
}

}  // namespace ribbon::selphy
