#include "simulators/mitsubishi/errors.h"

#include <fmt/format.h>

#include <array>
#include <charconv>

namespace ribbon::simulators::d70_family {
namespace {

struct ListedError {
  ErrorState error_state;
  std::string_view label;
};

constexpr auto listed_errors = std::to_array<ListedError>({
    {{0x01, 0x06, 0x06}, "Scrap bin missing"},
    {{0x02, 0x02, 0x02}, "No ribbon tag"},
    {{0x03, 0x01, 0x01}, "No paper"},
    {{0x04, 0x03, 0x04}, "Ribbon and paper differ"},
    {{0x05, 0x02, 0x02}, "Ribbon count at zero"},
    {{0x06, 0x02, 0x02}, "Ribbon not accepted"},
    {{0x07, 0x03, 0x03}, "Job does not fit the media"},
    {{0x08, 0x01, 0x01}, "Paper ended in mid-print"},
    {{0x09, 0x02, 0x02}, "Ribbon ended in mid-print"},
    {{0x0A, 0x05, 0x05}, "Open while idle"},
    {{0x0B, 0x05, 0x07}, "Opened in mid-print"},
    {{0x0C, 0x0F, 0x00}, "Power lost in mid-print"},
    {{0x0D, 0x08, 0x07}, "Panel mark not found"},
    {{0x0E, 0x08, 0x07}, "Ribbon skipped"},
    {{0x0F, 0x08, 0x07}, "Ribbon skipped"},
    {{0x10, 0x08, 0x08}, "Ribbon stuck to the paper"},
    {{0x20, 0x07, 0x07}, "Paper jam 110"},
    {{0x21, 0x07, 0x07}, "Paper jam 111"},
    {{0x22, 0x07, 0x07}, "Paper jam 115"},
    {{0x23, 0x07, 0x07}, "Paper jam 120"},
    {{0x25, 0x07, 0x07}, "Paper jam 210"},
    {{0x26, 0x07, 0x07}, "Paper jam 310"},
    {{0x27, 0x07, 0x07}, "Paper jam 311"},
    {{0x28, 0x07, 0x07}, "Paper jam 315"},
    {{0x29, 0x07, 0x07}, "Paper jam 320"},
    {{0x30, 0x09, 0x0F}, "Mechanism fault 200"},
    {{0x31, 0x09, 0x07}, "Mechanism fault 210"},
    {{0x32, 0x09, 0x0F}, "Mechanism fault 213"},
    {{0x33, 0x09, 0x0F}, "Mechanism fault 400"},
    {{0x34, 0x09, 0x07}, "Mechanism fault 410"},
    {{0x36, 0x09, 0x0F}, "Mechanism fault 425"},
    {{0x37, 0x09, 0x0F}, "Mechanism fault 205"},
    {{0x3A, 0x0A, 0x0F}, "Ribbon tag unreadable"},
    {{0x3B, 0x0A, 0x0F}, "Flash unreadable"},
    {{0x3C, 0x0A, 0x0F}, "EEPROM unreadable"},
    {{0x3D, 0x0A, 0x0F}, "Preheating too long"},
    {{0x3E, 0x0A, 0x0F}, "MDA fault"},
    {{0x3F, 0x0A, 0x0F}, "Fan stalled"},
    {{0x40, 0x0E, 0x0F}, "Other fault"},
});

struct NamedFault {
  std::string_view name;
  std::string_view label;
  std::uint8_t idle_code;
  std::uint8_t printing_code;
};

constexpr auto named_faults = std::to_array<NamedFault>({
    {"paper-out", "Out of paper", 0x03, 0x08},
    {"ribbon-out", "Out of ribbon", ribbon_count_zero, ribbon_ended},
    {"jam", "Paper jam", 0x20, 0x20},
    {"cover-open", "Cover open", open_while_idle, opened_in_mid_print},
});

constexpr std::string_view code_prefix = "error-";

}  // namespace

ErrorState error_with_code(std::uint8_t code) {
  if (code == 0) return {};
  for (const ListedError& error : listed_errors) {
    if (error.error_state.code == code) return error.error_state;
  }
  const ErrorState other = listed_errors.back().error_state;
  return {code, other.kind, other.remedy};
}

ErrorState error_for_fault(std::string_view fault, bool printing) {
  for (const NamedFault& named : named_faults) {
    if (named.name == fault) {
      return error_with_code(printing ? named.printing_code : named.idle_code);
    }
  }
  std::uint8_t code = 0;
  if (fault.starts_with(code_prefix)) {
    std::from_chars(fault.data() + code_prefix.size(), fault.data() + fault.size(), code, 16);
  }
  return error_with_code(code);
}

std::vector<Choice> error_faults() {
  std::vector<Choice> faults;
  faults.reserve(named_faults.size() + listed_errors.size());
  for (const NamedFault& named : named_faults) {
    faults.push_back({std::string(named.name), std::string(named.label)});
  }
  for (const ListedError& error : listed_errors) {
    faults.push_back({fmt::format("{}{:02X}", code_prefix, error.error_state.code),
                      fmt::format("Error {:02X}: {}", error.error_state.code, error.label)});
  }
  return faults;
}

}  // namespace ribbon::simulators::d70_family
