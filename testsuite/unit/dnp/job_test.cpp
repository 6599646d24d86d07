// What the driver encodes, the simulator decodes. testsuite/cli compares it with Gutenprint's.

#include "drivers/dnp/panel.h"
#include "testsuite/unit/dnp/bench.h"
#include "testsuite/unit/support/test_environment.h"

namespace ribbon::dnp {
namespace {

std::shared_ptr<const Page> patterned_page(PixelSize size, int seed) {
  Image image(size, 3);
  for (int channel = 0; channel < 3; ++channel) {
    for (int y = 0; y < size.height; y += 3) {
      const auto row = image.row(channel, y);
      for (int x = 0; x < size.width; x += 5) {
        row[x] = static_cast<std::uint8_t>(x * 7 + y * 13 + channel * 101 + seed);
      }
    }
  }
  return std::make_shared<const Page>(std::move(image));
}

std::vector<Image> replayed(const Driver& driver, const Panel& panel) {
  Bytes job;
  panel.write([&](ByteView piece) { job.insert(job.end(), piece.begin(), piece.end()); });
  testing::TestEnvironment environment;
  simulators::make_dnp(driver.model().driver_name, {.speed = 0}, environment)->replay(job);
  EXPECT_THAT(environment.violations, ::testing::IsEmpty());
  return environment.sheets;
}

const ModelRow& row_named(std::string_view driver_name) {
  const auto rows = model_rows();
  return *std::find_if(rows.begin(), rows.end(),
                       [&](const ModelRow& row) { return row.driver_name == driver_name; });
}

TEST(DnpJob, EveryPairComesOutAsItsTwoPagesInOrder) {
  int pairs = 0;
  for (const char* name : {"dnp_ds620", "dnp_ds820"}) {
    const Driver& driver = driver_named(name);
    for (const Format* format : row_named(name).formats()) {
      if (!format->pairing || (pairs == 2 && long_rounds() == 0)) continue;
      SCOPED_TRACE(format->pwg_name);
      ++pairs;
      const Ticket ticket = ticket_for(driver, format->pwg_name);
      const PixelSize size = driver.canvas(ticket).size;
      const Panel::Pages pages{patterned_page(size, 1), patterned_page(size, 2)};
      const std::vector<Image> sheets =
          replayed(driver, Panel(print_mode(row_named(name), ticket),
                                 {.ribbon = format->pairing->ribbons.back()}, pages));
      ASSERT_EQ(sheets.size(), 2U);
      EXPECT_TRUE(sheets[0] == std::get<Image>(*pages[0]));
      EXPECT_TRUE(sheets[1] == std::get<Image>(*pages[1]));
    }
  }
  EXPECT_EQ(pairs, long_rounds() > 0 ? 8 : 2);
}

TEST(DnpJob, PairedStripsAreCutWhereEachPagesMiddleIs) {
  const Driver& driver = driver_named("dnp_ds-rx1");
  const Ticket ticket = ticket_for(driver, "oe_photo-strip_2x6in");
  const auto halves = [&](std::uint8_t left, std::uint8_t right) {
    Image image(driver.canvas(ticket).size, 3, left);
    for (int y = 0; y < image.height(); ++y) std::ranges::fill(image.row(0, y).subspan(620), right);
    return std::make_shared<const Page>(std::move(image));
  };
  const std::vector<Image> strips =
      replayed(driver, Panel(print_mode(row_named("dnp_ds-rx1"), ticket), {.ribbon = 310},
                             {halves(1, 2), halves(3, 4)}));
  ASSERT_EQ(strips.size(), 4U);
  for (int strip = 0; strip < 4; ++strip) {
    const ByteView row = strips[strip].row(0, 900);
    EXPECT_GE(std::count(row.begin(), row.end(), strip + 1), 598) << strip;
  }
}

TEST(DnpJob, ACaptionedPageHasSquarePixelsAndFillsThePanelAt600Dpi) {
  const Driver& driver = driver_named("dnp_ds-rx1");
  for (const char* media : {size_4x6, "na_5x7_5x7in"}) {
    Ticket ticket = ticket_for(driver, media);
    ticket.quality = Quality::high;
    ticket.caption = "Party";
    const Canvas canvas = driver.canvas(ticket);
    EXPECT_EQ(canvas.resolution, (Resolution{300, 300}));
    const PrintMode mode = print_mode(row_named("dnp_ds-rx1"), ticket);
    EXPECT_EQ(mode.row_scale, 2);
    const auto page = patterned_page(canvas.size, 1);
    EXPECT_TRUE(replayed(driver, Panel(mode, {}, {page})).at(0) == std::get<Image>(*page));
  }
}

TEST(DnpJob, TheCanvasHoldsThePaperAtItsTrueSize) {
  for (const auto& driver : drivers()) {
    for (const Medium& medium : driver->model().media) {
      if (medium.strip) continue;
      SCOPED_TRACE(medium.name);
      const Canvas canvas = driver->canvas(ticket_for(*driver, medium.name));
      EXPECT_EQ(canvas.paper.width, medium.width.dots(300));
      EXPECT_EQ(canvas.paper.height, medium.length.dots(300));
      for (const int surplus : {canvas.paper.x, canvas.paper.y}) {
        EXPECT_GE(surplus, 12);
        EXPECT_LE(surplus, 35);
      }
    }
  }
}

TEST(DnpJob, OnlyA4x6IsCutIntoStrips) {
  const Driver& driver = driver_named("dnp_ds620");
  Ticket ticket = ticket_for(driver, size_6x8);
  ticket.trim = true;
  EXPECT_THROW(driver.check(ticket), OptionError);
}

}  // namespace
}  // namespace ribbon::dnp
