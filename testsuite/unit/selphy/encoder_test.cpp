#include <gmock/gmock.h>

#include <set>

#include "testsuite/unit/selphy/bench.h"
#include "testsuite/unit/support/random_image.h"

namespace ribbon::selphy {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

Bytes slice(const Bytes& bytes, std::size_t offset, std::size_t size) {
  const ByteView part = ByteView(bytes).subspan(offset, size);
  return {part.begin(), part.end()};
}

TEST(Models, AreThirtySixWithNamesAndIdsOfTheirOwn) {
  std::set<std::string> names;
  std::set<int> products;
  std::set<std::string> device_ids;
  for (const auto& driver : all_drivers()) {
    names.insert(driver->model().driver_name);
    products.insert(driver->model().usb->product);
    device_ids.insert(driver->model().device_id);
  }
  EXPECT_EQ(names.size(), 36U);
  EXPECT_EQ(products.size(), 36U);
  EXPECT_EQ(device_ids.size(), 36U);
  EXPECT_EQ(driver_of("cp100").model().device_id, "MFG:Canon;MDL:CP-100;");
  EXPECT_EQ(driver_of("cp1300").model().device_id, "MFG:Canon;MDL:SELPHY CP1300;");
}

TEST(Models, KeepTheSafeAreaOnThePaperAndThePaperInTheRaster) {
  const auto inside = [](PixelRect inner, PixelRect outer) {
    return inner.x > outer.x && inner.y > outer.y &&
           inner.x + inner.width < outer.x + outer.width &&
           inner.y + inner.height < outer.y + outer.height;
  };
  for (const auto& driver : all_drivers()) {
    for (const Medium& medium : driver->model().media) {
      const Canvas canvas = driver->canvas(ticket_for(*driver, medium.name));
      EXPECT_TRUE(inside(canvas.safe, canvas.paper) &&
                  inside(canvas.paper, {0, 0, canvas.size.width, canvas.size.height}))
          << driver->model().name << " " << medium.name;
    }
  }
}

TEST(Encoder, FramesAPostcardAsEachFamilyExpects) {
  struct Case {
    const char* model;
    std::size_t size;
    const char* init;
    const char* magenta_header;
    const char* ending;
  };
  const char* const cp_init = "40 00 00 01 00 00 00 00 00 00 00 00";
  const char* const es40_init = "40 00 00 00 00 00 00 00 00 00 00 00 00 FD 21 00";
  const char* const footer = "FF 40 20 00 00 00 00 00 00 00 00 00 00";
  for (const Case& c : std::initializer_list<Case>{
           {"cp760", 6682416, cp_init, "40 01 01 00 00 FD 21", "FF"},
           {"cp900", 6682420, cp_init, "40 01 01 00 00 FD 21", "FF 00 00 00 00"},
           {"es1", 6682416, "40 00 10 11 00 00 00 00 00 00 00 00", "40 01 01 03 00 FD 21", "FF"},
           {"es2", 6682420, "40 00 01 00 02 00 00 00 00 00 00 00 00 FD 21 00", "40 01 02", "FF"},
           {"es3", 6682432, "40 00 01 00 00 00 00 00 00 00 00 00 00 FD 21 00", "40 01 02", footer},
           {"es40", 6682432, es40_init, "40 01 02", footer},
           {"cp790", 6682432, es40_init, "40 01 02", footer}}) {
    SCOPED_TRACE(c.model);
    const Driver& driver = driver_of(c.model);
    const Bytes job = job_bytes(driver, ticket_for(driver, postcard), Image({1232, 1808}, 3, 0));
    const Bytes init = hex(c.init);
    const Bytes ending = hex(c.ending);
    ASSERT_EQ(job.size(), c.size);
    EXPECT_EQ(slice(job, 0, init.size()), init);
    EXPECT_EQ(slice(job, init.size() + 12 + 2227456, 12), hex(c.magenta_header, 12));
    EXPECT_EQ(slice(job, job.size() - ending.size(), ending.size()), ending);
  }
}

TEST(Encoder, TurnsACardClockwiseAndSendsCyanFirstToTheLaterModels) {
  const Driver& driver = driver_of("cp1500");
  Image page({668, 1088}, 3);
  page.row(0, 1087)[0] = 0x0F;  // Little red, at the bottom left.
  const Bytes job = job_bytes(driver, ticket_for(driver, card), page);
  EXPECT_EQ(job.size(), 2180384U);
  EXPECT_EQ(slice(job, 0, 34), hex("0F 00 00 40 00 00 00 00 00 00 00 00 00 00 01 00 01 00 43 00 00 "
                                   "00 00 01 40 04 00 00 9C 02 00 00 F0 00"));
}

TEST(Encoder, SendsOnePlaneToTheBlackAndWhiteCassette) {
  const Driver& driver = driver_of("es1");
  Ticket ticket = ticket_for(driver, postcard);
  ticket.driver_options["cassette"] = "black-and-white";
  const Bytes job = job_bytes(driver, ticket, Image({1232, 1808}, 3, 0x10));
  EXPECT_EQ(job.size(), 24U + 2227456);
  EXPECT_EQ(slice(job, 0, 25),
            hex("40 00 20 11 00 00 00 00 00 00 00 00 40 01 02 01 00 FD 21 00 00 00 00 00 EF"));
}

TEST(Encoder, RefusesWhatTheModelCannotHold) {
  const Driver& driver = driver_of("es2");
  Ticket ticket = ticket_for(driver, card);
  ticket.driver_options["cassette"] = "black-and-white";
  EXPECT_THAT([&] { driver.check(ticket); },
              ThrowsMessage<OptionError>(HasSubstr("postcards only")));
  ticket.medium.name = "om_wide-photo_100x200mm";
  EXPECT_THAT([&] { driver.check(ticket); },
              ThrowsMessage<OptionError>(HasSubstr("om_wide-photo")));
}

TEST(Encoder, WritesJobsThatTheSimulatorTurnsBackIntoThePage) {
  for (const char* model : one_of_each) {
    const Driver& driver = driver_of(model);
    for (const Medium& medium : driver.model().media) {
      const Ticket ticket = ticket_for(driver, medium.name);
      const Image page = testing::random_image(driver.canvas(ticket).size, 3, 1);
      testing::TestEnvironment environment;
      simulators::make_selphy(driver.model().driver_name, {}, environment)
          ->replay(job_bytes(driver, ticket, page));
      EXPECT_TRUE(environment.violations.empty() && environment.sheets == std::vector{page})
          << model << " " << medium.name;
    }
  }
}

}  // namespace
}  // namespace ribbon::selphy
