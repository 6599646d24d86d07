#pragma once

#include <array>
#include <string_view>

#include "core/model.h"
#include "core/ticket.h"

namespace ribbon::compuprint {

inline constexpr std::string_view family_name = "compuprint";

/// Distances in this driver are whole steps of 1/360 in, the finest that the printer has.
constexpr int units_per_inch = 360;

/// Chosen on the printer's panel. No command switches it or asks for it. Epson's is what all of its
/// 24-pin LQ printers have, without ESC/P 2.
enum class CommandSet { escpk, ar, oki, epson };

struct Carriage {
  std::string_view model;
  int line;  ///< How far the head reaches.
  Length widest_paper;
};

inline constexpr std::array carriages{
    Carriage{"3046", 80 * units_per_inch / 10, inches(10)},
    Carriage{"3056", 136 * units_per_inch / 10, inches(16.5)},
};

struct Printer {
  Carriage carriage;
  CommandSet set;
};

Model describe(const Printer& printer);

/// False, too, for a switch that the model lacks.
bool is_on(const Ticket& ticket, std::string_view option);

}  // namespace ribbon::compuprint
