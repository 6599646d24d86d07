#include <gtest/gtest.h>

#include <climits>

#include "print/bad_option.h"
#include "print/catalogue.h"
#include "print/media.h"
#include "print/option_specs.h"
#include "print/option_values.h"
#include "print/ticket.h"

namespace ribbon::print {
namespace {

Ticket ticket_for(std::string_view driver, const Options& options) {
  return make_ticket(find_driver(driver), options, {});
}

TEST(Ticket, EveryModelTakesEachOfItsOwnMediaAndAllItsFallbacks) {
  for (const auto& driver : drivers()) {
    const auto specs = job_options(driver->model());
    Options fallbacks;
    for (const OptionSpec& spec : specs) {
      EXPECT_EQ(find_spec(specs, spec.name), &spec) << spec.name << " is listed twice";
      if (!spec.fallback.empty()) fallbacks[spec.name] = spec.fallback;
    }
    for (const Medium& medium : driver->model().media) {
      fallbacks["media"] = medium.name;
      EXPECT_EQ(make_ticket(*driver, fallbacks, {}).medium.name, medium.name);
    }
  }
}

TEST(Ticket, ReadsKeywordsAndIppNumbersAlike) {
  const Ticket ticket =
      ticket_for("mitsubishi_cp-d80dw", {{"print-quality", "5"},
                                         {"finishings", "11"},
                                         {"orientation-requested", "reverse-landscape"},
                                         {"print-scaling", "fit"},
                                         {"print-color-mode", "auto-monochrome"},
                                         {"offset-x", "-15"}});
  EXPECT_EQ(ticket.quality, Quality::high);
  EXPECT_TRUE(ticket.trim);
  EXPECT_EQ(ticket.orientation, Orientation::reverse_landscape);
  EXPECT_EQ(ticket.scaling, Scaling::fit);
  EXPECT_EQ(ticket.color_mode, ColorMode::monochrome);
  EXPECT_EQ(ticket.adjustments.offset_x, millimetres(-1.5));
}

TEST(Ticket, APrinterWithOneQualityTakesAnyRequestForOne) {
  EXPECT_EQ(ticket_for("canon_selphy-cp760", {{"print-quality", "high"}}).quality, Quality::normal);
  EXPECT_THROW(ticket_for("canon_selphy-cp760", {{"print-quality", "best"}}), BadOption);
}

TEST(Ticket, HasAResolutionOnlyWhenOneIsAskedFor) {
  const auto resolution = [](const Options& options) {
    return ticket_for("compuprint_3046-escpk", options).resolution;
  };
  EXPECT_EQ(resolution({}), std::nullopt);
  EXPECT_EQ(resolution({{"printer-resolution", "360x180dpi"}}), (Resolution{360, 180}));
  EXPECT_EQ(resolution({{"printer-resolution", "180x180"}}), (Resolution{180, 180}));
}

TEST(Media, AreFoundByFamiliarNamesAndNearSizes) {
  const struct {
    const char *driver, *asked, *found;
  } cases[] = {
      {"canon_selphy-cp760", "4x6", "jpn_hagaki_100x148mm"},
      {"canon_selphy-cp760", "custom_a_152.4x101.6mm", "jpn_hagaki_100x148mm"},
      {"canon_selphy-cp760", "oe_photo-l_3.5x5in", ""},
      {"canon_selphy-cp1300", "om_wide-photo_100x200mm", ""},
      {"mitsubishi_cp-d80dw", "jpn_hagaki_100x148mm", "na_index-4x6_4x6in"},
      {"compuprint_3046-ar", "A4", "iso_a4_210x297mm"},
      {"compuprint_3046-ar", "custom_cheque_8x3.5in", "custom_203.2x88.9mm_203.2x88.9mm"},
      {"compuprint_3046-ar", "custom_banner_8x100in", ""},
      {"compuprint_3046-ar", "nonsense", ""},
  };
  for (const auto& each : cases) {
    std::string found;
    try {
      found = find_medium(find_driver(each.driver).model(), each.asked).name;
    } catch (const BadOption& refusal) {
      EXPECT_EQ(refusal.name(), "media");
    }
    EXPECT_EQ(found, each.found) << each.asked;
  }
}

TEST(PageRanges, MayBeOpenAtEitherEnd) {
  std::vector<int> ends;
  for (const PageRange range : parse_page_ranges("-2,4,6-7,9-"))
    ends.insert(ends.end(), {range.first, range.last});
  EXPECT_EQ(ends, (std::vector{1, 2, 4, 4, 6, 7, 9, INT_MAX}));
  for (const char* bad : {"0", "3-2", "1,,2", "one", "1-2-3", "99999999999"}) {
    EXPECT_THROW(parse_page_ranges(bad), BadOption) << bad;
  }
}

}  // namespace
}  // namespace ribbon::print
