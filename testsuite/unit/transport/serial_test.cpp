#include <fcntl.h>
#include <poll.h>
#include <termios.h>

#include "testsuite/unit/transport/support.h"

namespace ribbon::transport {
namespace {

struct Serial : ::testing::Test {
  Serial() { unlockpt(printer.get()); }

  [[nodiscard]] std::string uri(const std::string& query = "") const {
    return "serial://" + std::string(ptsname(printer.get())) + query;
  }
  [[nodiscard]] termios settings() const {
    termios now{};
    tcgetattr(printer.get(), &now);
    return now;
  }
  void printer_sends(char byte) const { ASSERT_EQ(::write(printer.get(), &byte, 1), 1); }

  Descriptor printer{posix_openpt(O_RDWR | O_NOCTTY)};
};

TEST_F(Serial, EveryByteArrivesUnchanged) {
  expect_to_carry(*open(uri("?baud=115200"), {}), printer, noise(5000));
}

TEST_F(Serial, TheDefaultIs9600AndLeavesNoPacingToTheKernel) {
  const auto port = open(uri(), {});
  const termios line = settings();
  EXPECT_EQ(cfgetospeed(&line), speed_t{B9600});
  EXPECT_EQ(line.c_iflag & (IXON | IXOFF | IXANY), 0U);
  EXPECT_EQ(line.c_cflag & (CRTSCTS | CSTOPB | CLOCAL), tcflag_t{CLOCAL});
}

TEST_F(Serial, TheUriSetsSpeedStopBitsAndCtsPacing) {
  const auto port = open(uri("?baud=19200&stop=2&flow=cts"), {});
  const termios line = settings();
  EXPECT_EQ(cfgetospeed(&line), speed_t{B19200});
  EXPECT_EQ(line.c_iflag & IXON, 0U);
  EXPECT_EQ(line.c_cflag & (CRTSCTS | CSTOPB), CRTSCTS | CSTOPB);
}

TEST_F(Serial, NothingGoesBetweenXoffAndXon) {
  const auto port = open(uri(), {});
  printer_sends('\x13');
  // A terminal passes its input on a moment later.
  const Descriptor same_line(::open(ptsname(printer.get()), O_RDONLY | O_NOCTTY));
  pollfd input{same_line.get(), POLLIN, 0};
  ASSERT_EQ(poll(&input, 1, 10000), 1);
  EXPECT_FALSE(port->try_drain());
  EXPECT_EQ(fill(*port), 0U);
  expect_a_stop_to_end_each_wait(*port);
  printer_sends('\x11');
  expect_to_carry(*port, printer, noise(500));
}

TEST_F(Serial, AnAdapterThatGoesIsNoticedEvenWhileIdle) {
  const auto port = open(uri(), {});
  printer = Descriptor();
  EXPECT_THAT(failure_of([&] { port->port_status(); }), HasSubstr("check the serial adapter"));
  EXPECT_THAT(failure_of([&] { fill(*port); }), HasSubstr("check the serial adapter"));
}

TEST_F(Serial, OnePortServesOneQueue) {
  const auto port = open(uri(), {});
  EXPECT_THAT(failure_to_open(uri()), HasSubstr("in use by another"));
}

TEST_F(Serial, DsrPacingNeedsAPortWithThatLine) {
  EXPECT_THAT(failure_to_open(uri("?flow=dsr")), HasSubstr("has no DSR line"));
}

TEST_F(Serial, ATerminalIsNoParallelPort) {
  EXPECT_THAT(failure_to_open("parallel" + uri().substr(6)), HasSubstr("is not a parallel port"));
}

}  // namespace
}  // namespace ribbon::transport
