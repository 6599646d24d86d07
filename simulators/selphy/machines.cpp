#include "simulators/selphy/machines.h"

#include <fmt/format.h>

#include <array>

#include "core/error.h"

namespace ribbon::simulators::selphy {
namespace {

constexpr auto machines = std::to_array<Machine>({
    {"es1", Kind::es1, "PLC"},       {"es2", Kind::es2, "PLC"},
    {"es20", Kind::es2, "PLC"},      {"es3", Kind::es3, "PLC"},
    {"es30", Kind::es3, "PLC"},      {"es40", Kind::es40, "PLC"},
    {"cp10", Kind::cp10, "C"},       {"cp100", Kind::cp, "PLC"},
    {"cp200", Kind::cp, "PLC"},      {"cp220", Kind::cp, "PLCW"},
    {"cp300", Kind::cp, "PLC"},      {"cp330", Kind::cp, "PLCW"},
    {"cp400", Kind::cp, "PLCW"},     {"cp500", Kind::cp, "PLCW"},
    {"cp510", Kind::cp, "PLCW"},     {"cp520", Kind::cp, "PLCW"},
    {"cp530", Kind::cp, "PLCW"},     {"cp600", Kind::cp, "PLCW"},
    {"cp710", Kind::cp, "PLCW"},     {"cp720", Kind::cp, "PLCW"},
    {"cp730", Kind::cp, "PLCW"},     {"cp740", Kind::cp, "PLCW"},
    {"cp750", Kind::cp, "PLCW"},     {"cp760", Kind::cp, "PLCW"},
    {"cp770", Kind::cp, "PLCW"},     {"cp780", Kind::cp, "PLCW", true},
    {"cp790", Kind::cp790, "PLCW"},  {"cp800", Kind::cp, "PLC", true},
    {"cp810", Kind::cp, "PLC"},      {"cp900", Kind::cp, "PLC", true, true},
    {"cp820", Kind::stream, "PLC"},  {"cp910", Kind::stream, "PLC"},
    {"cp1000", Kind::stream, "PLC"}, {"cp1200", Kind::stream, "PLC"},
    {"cp1300", Kind::stream, "PLC"}, {"cp1500", Kind::stream, "PLC", false, false, true},
});

struct StockFacts {
  char letter;
  std::string_view media;
  PixelSize paced;
  PixelSize streamed;
};

constexpr auto stock_facts = std::to_array<StockFacts>({
    {'P', "jpn_hagaki_100x148mm", {1232, 1808}, {1248, 1872}},
    {'L', "om_dsc-photo_89x119mm", {1100, 1456}, {1152, 1472}},
    {'C', "om_card_54x86mm", {1040, 672}, {1088, 668}},
    {'W', "om_wide-photo_100x200mm", {1232, 2416}, {}},
});

const StockFacts& facts_of(Stock stock) { return stock_facts.at(static_cast<std::size_t>(stock)); }

}  // namespace

bool Machine::takes(Stock stock) const {
  return stocks.find(facts_of(stock).letter) != std::string_view::npos;
}

PixelSize Machine::raster(Stock stock) const {
  if (kind == Kind::cp10) return {662, 1040};
  return kind == Kind::stream ? facts_of(stock).streamed : facts_of(stock).paced;
}

Stock Machine::stock_named(std::string_view media) const {
  std::string known;
  for (const Stock stock : {Stock::p, Stock::l, Stock::c, Stock::w}) {
    if (!takes(stock)) continue;
    if (media.empty() || media == facts_of(stock).media) return stock;
    known += fmt::format("{}{}", known.empty() ? "" : ", ", facts_of(stock).media);
  }
  throw OptionError(
      fmt::format("The simulated SELPHY {} cannot hold media={}: use {}.", name, media, known));
}

const Machine* find_machine(std::string_view driver_name) {
  constexpr std::string_view prefix = "canon_selphy-";
  if (!driver_name.starts_with(prefix)) return nullptr;
  for (const Machine& machine : machines) {
    if (machine.name == driver_name.substr(prefix.size())) return &machine;
  }
  return nullptr;
}

}  // namespace ribbon::simulators::selphy
