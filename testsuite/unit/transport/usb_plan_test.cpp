#include "transport/usb_plan.h"

#include "testsuite/unit/transport/support.h"

namespace ribbon::transport {
namespace {

using Queries = std::vector<std::string>;
constexpr std::string_view any_cp760 = "ribbon-usb://04a9-31ab";

std::set<std::string> uris_of(const Queries& queries) {
  std::set<std::string> uris;
  for (const std::string& query : queries) uris.insert(std::string(any_cp760) + query);
  return uris;
}

/// The plan in words. `ports` has a printer on each, all with the same `serial`.
std::string plan_for(const Queries& queues, const std::vector<std::string>& ports,
                     const std::string& serial = "", const Queries& declined = {},
                     SerialSource source = SerialSource::usb) {
  std::vector<UsbPrinter> attached;
  for (const std::string& port : ports) {
    const UsbAddress address{{0x04a9, 0x31ab}, serial, port};
    attached.push_back({{address.id, port}, {.uri = address.uri(), .serial = serial}, source});
  }
  const UsbPlan plan = plan_usb(uris_of(queues), attached, uris_of(declined));
  std::string words;
  for (const auto& move : plan.moves) {
    words +=
        move.first.substr(any_cp760.size()) + " to " + move.second.substr(any_cp760.size()) + ";";
  }
  for (const UsbPrinter& printer : plan.unserved) words += "new " + printer.device.port + ";";
  return words;
}

TEST(UsbPlan, ASerialNumberIsFoundOnAnyPortAndNoOtherWillDo) {
  EXPECT_EQ(plan_for({"?serial=A"}, {"1-4"}, "A"), "");
  EXPECT_EQ(plan_for({"?serial=A"}, {"1-4"}, "B"), "new 1-4;");
}

TEST(UsbPlan, APrinterWithoutASerialNumberIsFollowed) {
  EXPECT_EQ(plan_for({"?port=1-1"}, {"1-2"}), "?port=1-1 to ?port=1-2;");
  EXPECT_EQ(plan_for({"?port=1-1", "?port=1-2"}, {"1-2", "1-3"}), "?port=1-1 to ?port=1-3;");
}

TEST(UsbPlan, AQueueDoesNotTakeItsNeighboursPrinter) {
  EXPECT_EQ(plan_for({"?port=1-1", "?port=1-2"}, {"1-2"}), "");
  EXPECT_EQ(plan_for({"?port=1-1"}, {"1-1", "1-2"}), "new 1-2;");
  EXPECT_EQ(plan_for({"?port=1-1"}, {"1-2"}, "", {"?port=1-2"}), "new 1-2;");
}

TEST(UsbPlan, NothingIsGuessedBetweenTwo) {
  EXPECT_EQ(plan_for({"?port=1-1", "?port=1-2"}, {"1-3"}), "new 1-3;");
  EXPECT_EQ(plan_for({"?port=1-1"}, {"1-2", "1-3"}), "new 1-2;new 1-3;");
}

TEST(UsbPlan, ATwinWithTheSameSerialNumberTiesTheFirstToItsPort) {
  EXPECT_EQ(plan_for({"?serial=0"}, {"1-2", "1-1"}, "0"),
            "?serial=0 to ?serial=0&port=1-2;new 1-1;");
}

TEST(UsbPlan, AQueueByPortKeepsAndFollowsAPrinterWhoseStatusGivesASerialNumber) {
  EXPECT_EQ(plan_for({"?port=1-1"}, {"1-1"}, "A", {}, SerialSource::status), "");
  EXPECT_EQ(plan_for({"?port=1-1"}, {"1-2"}, "A", {}, SerialSource::status),
            "?port=1-1 to ?serial=A&port=1-2;");
  EXPECT_EQ(plan_for({"?port=1-1"}, {"1-2"}, "A"), "new 1-2;");
}

TEST(UsbPlan, APrinterWhoseStatusCannotBeReadGetsNoSecondQueue) {
  EXPECT_EQ(plan_for({"?serial=A"}, {"1-1", "1-2"}, "", {}, SerialSource::unread), "new 1-2;");
  EXPECT_EQ(plan_for({"?serial=A"}, {"1-1"}), "new 1-1;");
}

TEST(UsbPlan, AQueueForAnyOfAModelServesOneThatIsLeft) {
  EXPECT_EQ(plan_for({"", "?port=1-1"}, {"1-1", "1-2", "1-3"}), "new 1-3;");
}

}  // namespace
}  // namespace ribbon::transport
