#include "transport/discovery.h"

#include "print/catalogue.h"
#include "testsuite/unit/transport/support.h"

namespace ribbon::transport {
namespace {

std::string driver_for(std::optional<UsbId> usb, std::string_view device_id) {
  const Driver* driver = match_driver(print::drivers(), usb, device_id);
  return driver != nullptr ? driver->model().driver_name : "none";
}

TEST(Matching, TheProductIdOutranksTheDeviceId) {
  EXPECT_EQ(driver_for(UsbId{0x04a9, 0x31ab}, "MFG:Canon;MDL:ES1;"), "canon_selphy-cp760");
}

TEST(Matching, AnUnknownProductIdFallsBackOnMakeAndModel) {
  EXPECT_EQ(driver_for(UsbId{0x04a9, 0xffff}, "MANUFACTURER:CANON; CMD:Raster3; MODEL: cp 760"),
            "canon_selphy-cp760");
}

TEST(Matching, OtherPrintersGetNoDriver) {
  for (const char* id : {"", ";;:", "MFG:Canon;", "MFG:Canon;MDL:CP7600;", "MFG:Acme;MDL:CP760;",
                         "MFG:Canon;XMDL:CP760;"}) {
    EXPECT_EQ(driver_for(UsbId{0x04a9, 0xffff}, id), "none") << id;
  }
}

}  // namespace
}  // namespace ribbon::transport
