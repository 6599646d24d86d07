#include "drivers/compuprint/form.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/error.h"

namespace ribbon::compuprint {
namespace {

/// Reads "12in", "22/6in" or "139.7mm".
int parse_form_length(const std::string& text) {
  const char* const end = text.data() + text.size();
  double value = 0;
  double divisor = 1;
  auto read = std::from_chars(text.data(), end, value);
  if (read.ptr != end && *read.ptr == '/') read = std::from_chars(read.ptr + 1, end, divisor);
  std::string_view unit(read.ptr, end);
  if (unit.starts_with(' ')) unit.remove_prefix(1);

  const double steps =
      divisor > 0 ? value / divisor * units_per_inch / (unit == "mm" ? 25.4 : 1) : 0;
  const bool in_range = steps > units_per_inch - 0.5 && steps < longest_form + 0.5;
  if (read.ec != std::errc() || (unit != "in" && unit != "mm") || !in_range) {
    throw OptionError(
        "form-length must be auto, or from 1 to 22 in with its unit: 12in, 22/6in or 139.7mm.");
  }
  return static_cast<int>(std::lround(steps));
}

bool can_keep_to(CommandSet set, int length) {
  if (set == CommandSet::oki) return length % (units_per_inch / 120) == 0;
  return set == CommandSet::escpk || as_lines(length).has_value();
}

int next_possible_length(CommandSet set, int length) {
  while (!can_keep_to(set, length)) ++length;
  return length;
}

int continuous_length(CommandSet set, const Ticket& ticket) {
  // Real forms are simple fractions of an inch. Their metric names are rounded, and printing to
  // those would creep off the perforation.
  const std::string& exact = ticket.keyword("form-length");
  const int length = exact == "auto" ? ticket.medium.length.dots(12) * (units_per_inch / 12)
                                     : parse_form_length(exact);
  if (!can_keep_to(set, length)) {
    throw OptionError(fmt::format(
        "This command set cannot feed forms of exactly {0}/{2} in: {3}set form-length={1}/{2}in.",
        length, next_possible_length(set, length), units_per_inch,
        set == CommandSet::epson ? "" : "use ESC/PK, or "));
  }
  return length;
}

/// In whole dots at 180 dpi, so that it is the same at every resolution.
int offset_steps(const Ticket& ticket, const std::string& name) {
  return Length{ticket.integer(name) * 10}.dots(units_per_inch / 2) * 2;
}

}  // namespace

std::optional<LineCount> as_lines(int length) {
  constexpr int most_lines = 127;
  const auto fits = [&](int spacing) {
    return length % spacing == 0 && length / spacing <= most_lines;
  };
  if (fits(units_per_inch / 6)) return LineCount{length / (units_per_inch / 6), units_per_inch / 6};
  // Even spacings come first: they also suit a mechanism that steps by 1/180 in.
  for (const int first : {2, 1}) {
    for (int spacing = first; spacing <= 255; spacing += 2) {
      if (fits(spacing)) return LineCount{length / spacing, spacing};
    }
  }
  return std::nullopt;
}

Form form_for(const Printer& printer, const Ticket& ticket) {
  const Medium& medium = ticket.medium;
  const Length between_margins{medium.width.hundredths_mm - medium.margins.left.hundredths_mm -
                               medium.margins.right.hundredths_mm};
  Form form;
  form.continuous = ticket.media_type == "continuous";
  form.printable_width = std::min(printer.carriage.line, between_margins.dots(units_per_inch));
  const Length to_edge{medium.width.hundredths_mm - medium.margins.left.hundredths_mm};
  form.reach = std::min(printer.carriage.line, to_edge.dots(units_per_inch) - units_per_inch / 90);
  form.reach = std::max(form.reach, form.printable_width);
  form.offset = {offset_steps(ticket, "offset-x"), offset_steps(ticket, "offset-y")};
  if (form.continuous) {
    form.length = continuous_length(printer.set, ticket);
    form.is_named = form.length != 11 * units_per_inch || ticket.keyword("form-length") != "auto";
    form.printable_length =
        form.length - ticket.integer("skip-perforation") * units_per_inch / ticket.integer("lpi");
  } else {
    // A sheet is ejected whatever the length, so one that ESC C can state will do. Feeding into its
    // bottom margin would eject it too, and the form feed would then take a second sheet.
    form.length = next_possible_length(CommandSet::ar, medium.length.dots(units_per_inch));
    form.printable_length =
        medium.length.dots(units_per_inch) - medium.margins.bottom.dots(units_per_inch);
  }
  if (form.printable_length < units_per_inch / 2) {
    throw OptionError("skip-perforation leaves less than half an inch of the form: reduce it.");
  }
  return form;
}

}  // namespace ribbon::compuprint
