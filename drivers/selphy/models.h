#pragma once

#include <span>
#include <string_view>

#include "core/model.h"
#include "core/page.h"
#include "core/ticket.h"

namespace ribbon::selphy {

inline constexpr std::string_view family_name = "selphy";

/// Models that share a job format and a status format. The CP900 is a CP with a footer.
enum class Family { es1, es2, es3, es40, cp10, cp, cp900, cp790, cp820 };

/// In the order in which every family numbers them.
enum class Paper { postcard, l, card, wide };

struct ModelRow {
  std::string_view name;  ///< As on the case, after "SELPHY".
  Family family;
  bool takes_wide = false;
  std::string_view ieee1284_prefix;  ///< What precedes the name in the MDL field.
};

std::span<const ModelRow> model_rows();
Model describe_model(const ModelRow& row);

std::string_view paper_name(Paper paper);
std::string_view paper_label(Paper paper);
Canvas canvas_for(Family family, Paper paper);

/// What a job asks of the printer.
struct Format {
  Family family;
  Paper paper;
  bool black_and_white = false;
};

/// Throws OptionError if the model cannot print that.
Format format_for(const ModelRow& row, const Ticket& ticket);

}  // namespace ribbon::selphy
