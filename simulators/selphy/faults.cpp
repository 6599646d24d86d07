#include "simulators/selphy/faults.h"

#include <array>

namespace ribbon::simulators::selphy {
namespace {

struct FaultRow {
  Fault fault;
  std::string_view name;
  std::string_view label;
  /// By Kind. A family without a code does not have the fault.
  std::array<Symptom, 8> symptoms;
};

constexpr Symptom idle(std::uint16_t code) { return {code, true}; }

// Only the CP820 and later have a code for a jam. An ES shows the cover that is opened to clear it,
// and a CP's only cover is the ink cassette's door.
// clang-format off
constexpr auto fault_rows = std::to_array<FaultRow>({
  //  cp      cp10    es1           es2           es3           es40        cp790   stream
  {Fault::paper_out, "paper-out", "Out of paper",
   {{{0x01}, {0x01}, idle(0x0F00), idle(0x1400), {0x0101},     idle(0x32), {0x11}, {0x02}}}},
  {Fault::misfeed, "misfeed", "The sheet does not feed, until it does",
   {{{0x01}, {0x01}, {},           {},           {},           {},         {0x11}, {0x02}}}},
  {Fault::ribbon_out, "ribbon-out", "Ribbon used up",
   {{{0x08}, {0x08}, idle(0x0F00), idle(0x1400), {0x0101},     idle(0x32), {0x21}, idle(0x06)}}},
  {Fault::jam, "jam", "Paper jam",
   {{{0x04}, {0x01}, idle(0x0201), idle(0x1601), idle(0x0804), idle(0x32), {0x11}, idle(0x0B)}}},
  {Fault::cover_open, "cover-open", "Cover open",
   {{{0x04}, {0x80}, idle(0x0201), idle(0x1601), idle(0x0804), idle(0x32), {0x21}, idle(0x07)}}},
  {Fault::no_tray, "no-tray", "Paper tray or cassette taken out",
   {{{0x01}, {0x01}, idle(0x0200), idle(0x0200), {0x0302},     idle(0x32), {0x12}, idle(0x03)}}},
  {Fault::wrong_media, "wrong-media", "Another size loaded",
   {{{0x01}, {},     {0x0201},     {0x1601},     {0x0501},     {0x01},     {0x23}, {0x0A}}}},
  {Fault::wrong_ribbon, "wrong-ribbon", "Ink cassette of another size",
   {{{0x04}, {},     {},           {},           {},           {},         {0x23}, {0x08}}}},
  {Fault::ribbon_snag, "ribbon-snag", "Every sheet is spoiled as it prints",
   {{{0x04}, {0x08}, {0x0201},     {0x1601},     {0x010F},     {0x01},     {0x21}, {0x0C}}}},
  {Fault::battery_low, "battery-low", "Battery too low to print",
   {{{},     {},     {},           {},           {},           {},         {},     idle(0x01)}}},
  {Fault::stall, "stall", "The mechanism stands still, with no error", {}},
});
// clang-format on

bool has_fault(Kind kind, const FaultRow& row) {
  return row.fault == Fault::stall || row.symptoms.at(static_cast<std::size_t>(kind)).code != 0;
}

}  // namespace

Symptom symptom_of(Kind kind, Fault fault) {
  for (const FaultRow& row : fault_rows) {
    if (row.fault == fault) return row.symptoms.at(static_cast<std::size_t>(kind));
  }
  return {};
}

Fault handling_of(Kind kind, Fault fault) {
  const bool shown_until_cured = symptom_of(kind, fault).while_idle && kind != Kind::stream;
  if (kind == Kind::cp10 || shown_until_cured) return Fault::none;
  if (fault == Fault::paper_out && kind != Kind::es3) return Fault::no_tray;
  const bool at_the_cassette = fault == Fault::paper_out || fault == Fault::ribbon_out ||
                               fault == Fault::jam || kind == Kind::es3;
  return at_the_cassette && fault != Fault::ribbon_snag ? Fault::cover_open : Fault::none;
}

std::vector<Choice> fault_choices(Kind kind) {
  std::vector<Choice> choices;
  for (const FaultRow& row : fault_rows) {
    if (has_fault(kind, row)) choices.push_back({std::string(row.name), std::string(row.label)});
  }
  return choices;
}

Fault fault_named(Kind kind, std::string_view name) {
  for (const FaultRow& row : fault_rows) {
    if (row.name == name && has_fault(kind, row)) return row.fault;
  }
  return Fault::none;
}

}  // namespace ribbon::simulators::selphy
