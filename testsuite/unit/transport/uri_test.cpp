#include "testsuite/unit/transport/support.h"
#include "transport/usb_address.h"

namespace ribbon::transport {
namespace {

std::string refusal_of(std::string_view uri) {
  try {
    check_uri(uri);
  } catch (const OptionError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Uri, EachKindOfPortSaysWhatItCanDo) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"ribbon-usb://04a9-31ab", "replies held"},
      {"ribbon-usb://04A9-31AB/?serial=A%20B&port=1-1.2", "replies held"},
      {"serial:///dev/ttyUSB0?baud=19200&bits=7&parity=odd&stop=2&flow=dsr", "held"},
      {"serial:/dev/serial/by-id/usb-FTDI-if00-port0", "held"},
      {"serial:///dev/pts/3", "held local"},
      {"serial:///dev/serial/../pts/3", "held local"},
      {"parallel:///dev/usb/lp0", "held"},
      {"socket://printer.local", ""},
      {"socket://[fe80::1%25eth0]:9101/", ""},
      {"file:///tmp/job.prn", " local"},
  };
  for (const auto& [uri, expected] : cases) {
    const PortKind kind = check_uri(uri);
    EXPECT_EQ(std::string(kind.replies ? "replies " : "") + (kind.hold_open ? "held" : "") +
                  (kind.local_file ? " local" : ""),
              expected)
        << uri;
  }
}

TEST(Uri, AMistakeIsNamed) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"", "must start with a scheme"},
      {"/dev/lp0", "must start with a scheme"},
      {"usb://Canon/CP760", "ribbon-usb, serial, parallel, socket, file"},
      {"ribbon-usb://canon", "a vendor and a product ID"},
      {"ribbon-usb://04a9-31ag", "a vendor and a product ID"},
      {"ribbon-usb://04a9-31ab/A123", "a vendor and a product ID"},
      {"ribbon-usb://04a9-31ab?serial=", "needs a value"},
      {"ribbon-usb://04a9-31ab?port=left", "such as 1-1.2"},
      {"serial://dev/ttyS0", "three slashes"},
      {"serial:///dev/ttyS0?baud=9601", "baud must be one of 300, 600"},
      {"serial:///dev/ttyS0?baud=9600&baud=9600", "given twice"},
      {"serial:///dev/ttyS0?flow=hard", "xonxoff, cts, dsr, none"},
      {"serial:///dev/ttyS0?speed=9600", "is not one of baud"},
      {"parallel:///dev/lp0?x=1", "takes no parameters"},
      {"socket://", "a host and a port only"},
      {"socket://user@printer", "a host and a port only"},
      {"socket://[::1", "a host and a port only"},
      {"socket://printer:", "from 1 to 65535"},
      {"socket://printer:65536", "from 1 to 65535"},
      {"file:///tmp/a b", "%20"},
      {"file:///tmp/a%00b", "two hex digits"},
      {"file:///tmp/a%4", "two hex digits"},
      {"file:///tmp/a\nb", "\"file:///tmp/a?b\""},
  };
  for (const auto& [uri, expected] : cases)
    EXPECT_THAT(refusal_of(uri), HasSubstr(expected)) << uri;
}

TEST(Uri, AStoredUriThatIsWrongFailsLikeAnAbsentPrinter) {
  EXPECT_THAT(failure_to_open("lpd://printer"), HasSubstr("its scheme must be"));
}

TEST(Uri, AnySerialNumberSurvivesTheRoundTrip) {
  std::minstd_rand random(5);
  for (int round = 0; round < 500; ++round) {
    UsbAddress address{{static_cast<std::uint16_t>(random()), static_cast<std::uint16_t>(random())},
                       std::string(random() % 12, ' '),
                       round % 2 == 0 ? "" : "2-1.4"};
    for (char& c : address.serial) c = static_cast<char>(' ' + random() % 95);
    EXPECT_TRUE(UsbAddress::parse(address.uri()) == address) << address.uri();
  }
}

TEST(Uri, ADamagedUriIsAcceptedOrRefusedAndNothingElse) {
  std::minstd_rand random(9100);
  const std::string_view awkward = "%?&=/:[]-.@ 0";
  for (const std::string_view good : {"ribbon-usb://04a9-31ab?serial=A%20B&port=1-2",
                                      "serial:///dev/ttyS0?baud=9600", "socket://[::1]:9100"}) {
    for (int round = 0; round < 1000; ++round) {
      std::string uri(good.substr(0, 1 + random() % good.size()));
      uri[random() % uri.size()] = awkward[random() % awkward.size()];
      EXPECT_NO_THROW(refusal_of(uri)) << uri;
    }
  }
}

}  // namespace
}  // namespace ribbon::transport
