#include "drivers/compuprint/models.h"

#include <fmt/format.h>

#include <algorithm>

#include "drivers/compuprint/characters.h"

namespace ribbon::compuprint {
namespace {

struct Stock {
  const char* name;
  const char* label;
  Length width, length;
  Length edge;  ///< To be left white on each side.
};

constexpr Length plain_edge = inches(0.25);
constexpr Length a4_edge = millimetres(3.4);  // Leaves exactly 80 columns.
constexpr Length sprocket_strip = inches(0.5);

// na_fanfold-us_11x14.875in and na_invoice_5.5x8.5in are missing on purpose: they name the paper
// turned sideways, so their length is not the form length. No name has a dot before its size, which
// IPP's conformance tests refuse.
constexpr std::array stocks{
    Stock{"na_letter_8.5x11in", "Letter (8.5 x 11 in)", inches(8.5), inches(11), plain_edge},
    Stock{"iso_a4_210x297mm", "A4 (210 x 297 mm)", millimetres(210), millimetres(297), a4_edge},
    Stock{"na_legal_8.5x14in", "Legal (8.5 x 14 in)", inches(8.5), inches(14), plain_edge},
    Stock{"na_foolscap_8.5x13in", "Folio (8.5 x 13 in)", inches(8.5), inches(13), plain_edge},
    Stock{"na_fanfold-eur_8.5x12in", "European fanfold (8.5 x 12 in)", inches(8.5), inches(12),
          plain_edge},
    Stock{"custom_cheque_8.5x7in", "Cheque or statement (8.5 x 7 in)", inches(8.5), inches(7),
          plain_edge},
    Stock{"custom_half_8.5x5.5in", "Half form (8.5 x 5.5 in)", inches(8.5), inches(5.5),
          plain_edge},
    Stock{"custom_fanfold_9.5x11in", "Fanfold with strips (9.5 x 11 in, 241 x 280 mm)", inches(9.5),
          inches(11), sprocket_strip},
    Stock{"custom_fanfold-half_9.5x5.5in", "Half form with strips (9.5 x 5.5 in, 241 x 140 mm)",
          inches(9.5), inches(5.5), sprocket_strip},
    Stock{"custom_third_241.3x93.13mm", "Third form with strips (9.5 x 3 2/3 in, 241 x 93 mm)",
          inches(9.5), millimetres(93.13), sprocket_strip},
    Stock{"custom_fanfold-eur_240x304.8mm", "European fanfold with strips (240 mm x 12 in)",
          millimetres(240), inches(12), sprocket_strip},
    Stock{"custom_trimmed_210x304.8mm", "European fanfold, trimmed (210 mm x 12 in)",
          millimetres(210), inches(12), a4_edge},
    Stock{"custom_fanfold-us_14.875x11in", "US wide listing (14 7/8 x 11 in)", Length{37782},
          inches(11), sprocket_strip},
    Stock{"custom_15x11in_15x11in", "Wide listing (15 x 11 in)", inches(15), inches(11),
          sprocket_strip},
};

std::vector<Medium> media_for(const Carriage& carriage) {
  const Length line = inches(static_cast<double>(carriage.line) / units_per_inch);
  const Length end = inches(1.0 / 6);
  std::vector<Medium> media;
  for (const Stock& stock : stocks) {
    const int width = stock.width.hundredths_mm;
    if (width > carriage.widest_paper.hundredths_mm) continue;
    // Paper wider than the head reaches has the line in its middle.
    const Length side{std::max(stock.edge.hundredths_mm, (width - line.hundredths_mm) / 2)};
    media.push_back({stock.name, stock.label, stock.width, stock.length, {side, end, side, end}});
  }
  return media;
}

OptionSpec choice_option(const char* name, const char* label, const std::vector<Choice>& choices,
                         const char* help) {
  return {name, label, OptionSpec::Kind::keyword, choices.front().keyword, choices, 0, 0, help};
}

OptionSpec number_option(const char* name, const char* label, int minimum, int maximum,
                         const char* help) {
  return {name, label, OptionSpec::Kind::integer, "0", {}, minimum, maximum, help};
}

OptionSpec switch_option(const char* name, const char* label, const char* help) {
  return choice_option(name, label, {{"false", "No"}, {"true", "Yes"}}, help);
}

std::vector<Choice> pitches_for(CommandSet set) {
  std::vector<Choice> pitches{{"10", "10 (pica)"}, {"12", "12 (elite)"}};
  if (set != CommandSet::oki) pitches.push_back({"15", "15"});
  if (set == CommandSet::escpk || set == CommandSet::epson) {
    pitches.insert(pitches.end(), {{"17", "17 (condensed)"}, {"20", "20 (condensed elite)"}});
  }
  return pitches;
}

std::vector<OptionSpec> options_for(CommandSet set) {
  std::vector<OptionSpec> options{
      {.name = "form-length",
       .label = "Exact form length",
       .kind = OptionSpec::Kind::text,
       .fallback = "auto",
       .help = "From one perforation to the next, such as 12in, 22/6in or 139.7mm. With auto it is "
               "the paper size's length to the nearest 1/12 in."},
      number_option("skip-perforation", "Skip over perforation", 0, 127,
                    "Lines to leave white at the end of each continuous form."),
      number_option("offset-x", "Move right", -500, 500,
                    "Tenths of a millimetre, or a length such as 2.5mm. A negative value moves the "
                    "print left."),
      number_option("offset-y", "Move down", -500, 500,
                    "Tenths of a millimetre, or a length such as 2.5mm. A negative value moves the "
                    "print up."),
      choice_option(
          "print-direction", "Print direction",
          {{"auto", "Automatic"},
           {"unidirectional", "One way (straighter)"},
           {"bidirectional", "Both ways (faster)"}},
          "Automatic prints one way only where a stroke runs from one pass into the next."),
      switch_option("double-strike", "Double strike",
                    "Strikes everything twice, for darker carbon copies."),
      choice_option("cpi", "Characters an inch", pitches_for(set), "The pitch of plain text."),
      choice_option("lpi", "Lines an inch", {{"6", "6"}, {"8", "8"}},
                    "The line spacing of plain text."),
      number_option("text-margin-left", "Left margin of text", 0, 255, "In columns."),
      number_option("text-margin-right", "Right margin of text", 0, 255, "In columns."),
      number_option("text-margin-top", "Top margin of text", 0, 127, "In lines."),
      number_option("text-margin-bottom", "Bottom margin of text", 0, 127, "In lines."),
      choice_option("text-wrap", "Long lines",
                    {{"word", "Break between words"},
                     {"character", "Break at the margin"},
                     {"none", "Cut off at the margin"}},
                    "What becomes of a line of text that is too long."),
      choice_option("empty-forms", "Empty forms in text",
                    {{"skip", "Leave them out"}, {"keep", "Feed them"}},
                    "Feed them if the forms are numbered."),
      choice_option("missing-characters", "Characters that the printer lacks",
                    {{"auto", "Automatic"}, {"draw", "Draw them"}, {"respell", "Respell them"}},
                    "Automatic draws them, unless only 7-bit codes may be sent."),
      {"tab-width",
       "Tab stops",
       OptionSpec::Kind::integer,
       "8",
       {},
       1,
       32,
       "Columns from one tab stop to the next."},
      {.name = "text-encoding",
       .label = "Text encoding",
       .kind = OptionSpec::Kind::text,
       .fallback = "auto",
       .help = "Such as cp852 or iso-8859-15. With auto, Unicode and the usual Western and Central "
               "European code pages are told apart by the content."},
      choice_option(
          "untyped-data", "Data without a type",
          {{"auto", "Go by the content"}, {"raw", "Send unchanged"}, {"text", "Print as text"}},
          "For programs that write for this printer. PDF, pictures and raster print as usual."),
      choice_option("large-pages", "Pages larger than the form",
                    {{"shrink", "Shrink them"}, {"trim", "Shrink only if the print does not fit"}},
                    "For a PDF or raster page whose print is at its top."),
      switch_option("raw-form-feed", "Finish raw jobs' last form",
                    "Adds a form feed to a raw job that ends in the middle of a form."),
  };
  if (set == CommandSet::oki) return options;

  std::vector<Choice> nations;
  nations.reserve(national_sets.size());
  for (const NationalSet& nation : national_sets) nations.push_back({nation.keyword, nation.label});
  options.push_back(choice_option(
      "national-set", "National set", nations,
      "The set to take letters from first. The others are still used for what it lacks."));
  options.push_back(choice_option("code-page", "Code page",
                                  {{"pc437", "PC437"}, {"none", "None (7-bit codes only)"}},
                                  "Choose none if accents or box lines come out wrong."));
  if (set == CommandSet::epson) return options;
  options.push_back(
      switch_option("leave-chinese-mode", "Leave Chinese mode",
                    "Choose yes if accents or box lines come out as Chinese characters."));
  return options;
}

void name_model(Model& model, const Printer& printer) {
  if (printer.set == CommandSet::epson) {
    const int columns = printer.carriage.line * 10 / units_per_inch;
    model.driver_name = fmt::format("epson_24-pin-{}", columns);
    model.make = "Epson";
    model.name = fmt::format("24-pin compatible ({} columns)", columns);
    return;
  }
  const Choice set = printer.set == CommandSet::oki  ? Choice{"oki", "OKI"}
                     : printer.set == CommandSet::ar ? Choice{"ar", "AR"}
                                                     : Choice{"escpk", "ESC/PK"};
  model.driver_name = fmt::format("compuprint_{}-{}", printer.carriage.model, set.keyword);
  model.make = "Compuprint";
  model.name = fmt::format("{} ({})", printer.carriage.model, set.label);
}

}  // namespace

bool is_on(const Ticket& ticket, std::string_view option) {
  const auto found = ticket.driver_options.find(option);
  return found != ticket.driver_options.end() && found->second == "true";
}

Model describe(const Printer& printer) {
  const bool oki = printer.set == CommandSet::oki;
  Model model;
  name_model(model, printer);
  model.family = family_name;
  if (model.driver_name == "compuprint_3046-escpk") model.demo_queue = "compuprint";
  model.icon = "compuprint";
  model.experimental = oki || printer.set == CommandSet::epson;
  model.needs_replies = false;
  model.photo = false;
  model.prints_text = true;
  model.prints_raw = true;
  model.speaks_escp = !oki;
  model.pages_per_minute = 3;
  model.media = media_for(printer.carriage);
  model.custom_sizes = {inches(2), inches(1), printer.carriage.widest_paper, inches(22)};
  model.media_types = {{"continuous", "Continuous forms"}, {"stationery", "Cut sheets"}};
  model.resolutions = {{180, 180}};
  if (!oki) model.resolutions.insert(model.resolutions.end(), {{120, 180}, {360, 180}, {360, 360}});
  model.qualities = {{"normal", "Normal"}, {"draft", "Draft"}, {"high", "High"}};
  model.options = options_for(printer.set);
  return model;
}

}  // namespace ribbon::compuprint
