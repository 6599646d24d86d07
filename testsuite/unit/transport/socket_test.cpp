#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

#include "testsuite/unit/transport/support.h"

namespace ribbon::transport {
namespace {

struct Socket : ::testing::Test {
  void SetUp() override {
    sockaddr_in address{AF_INET, 0, {htonl(INADDR_LOOPBACK)}, {}};
    socklen_t size = sizeof address;
    ASSERT_EQ(bind(listener.get(), reinterpret_cast<sockaddr*>(&address), size), 0);
    ASSERT_EQ(getsockname(listener.get(), reinterpret_cast<sockaddr*>(&address), &size), 0);
    uri = "socket://127.0.0.1:" + std::to_string(ntohs(address.sin_port));
  }

  void connect() {
    listen(listener.get(), 1);
    port = open(uri, {});
    printer = Descriptor(accept(listener.get(), nullptr, nullptr));
  }

  Descriptor listener{socket(AF_INET, SOCK_STREAM, 0)};
  std::string uri;
  std::unique_ptr<Transport> port;
  Descriptor printer;
};

TEST_F(Socket, EveryByteArrivesUnchanged) {
  connect();
  expect_to_carry(*port, printer, noise(300000));
}

TEST_F(Socket, HasNoStatusToIgnore) {
  EXPECT_THAT(failure_to_open(uri + "?status=ignore"), HasSubstr("no status"));
  EXPECT_TRUE(check_uri("parallel:///dev/lp0?status=ignore").hold_open);
  EXPECT_THROW(check_uri("parallel:///dev/lp0?status=maybe"), OptionError);
}

TEST_F(Socket, ARefusedConnectionSaysWhatToCheck) {
  EXPECT_THAT(failure_to_open(uri), HasSubstr("check that the printer is on"));
}

TEST_F(Socket, AStopInterruptsConnecting) {
  std::stop_source source;
  source.request_stop();
  EXPECT_THROW(open(uri, source.get_token()), Interrupted);
}

TEST_F(Socket, APrinterThatStopsReadingIsWaitedForUntilAStop) {
  connect();
  fill(*port);
  expect_a_stop_to_end_each_wait(*port);
}

TEST_F(Socket, TakesOnlyWhatThePrinterHasRoomFor) {
  tcp_info info{};
  socklen_t size = sizeof info;
  ASSERT_EQ(getsockopt(listener.get(), IPPROTO_TCP, TCP_INFO, &info, &size), 0);
  if (size <= sizeof(int)) GTEST_SKIP() << "An emulator hides the peer's window.";

  const int small = 4096;
  setsockopt(listener.get(), SOL_SOCKET, SO_RCVBUF, &small, sizeof small);
  connect();
  const std::size_t taken = fill(*port);
  port.reset();
  EXPECT_EQ(receive(printer, taken + 1).size(), taken);
}

TEST_F(Socket, ClosesItsOwnSideAndHearsThePrinterOut) {
  connect();
  expect_to_carry(*port, printer, noise(100));
  while (port->unsent() > 0) std::this_thread::yield();
  EXPECT_FALSE(port->try_drain());
  port.reset();
  EXPECT_EQ(receive(printer, 1).size(), 0U);
  // A closed socket would answer the first of these with a reset.
  for (int line = 0; line < 3; ++line) {
    EXPECT_EQ(send(printer.get(), "busy\n", 5, MSG_NOSIGNAL), 5);
    std::this_thread::sleep_for(20ms);
  }
}

TEST_F(Socket, ACardThatIsServingAnotherConnectionIsWaitedFor) {
  std::string said;
  port = open(uri, {}, [&](std::string_view why) {
    said = why;
    if (!why.empty()) listen(listener.get(), 1);
  });
  EXPECT_THAT(said, HasSubstr("busy with another"));
}

TEST_F(Socket, SoIsOneThatAcceptsAndHangsUpAndTheCallerCanGiveUp) {
  listen(listener.get(), 1);
  const std::jthread card([&] { Descriptor(accept(listener.get(), nullptr, nullptr)); });
  const auto give_up = [](std::string_view why) {
    if (!why.empty()) throw std::range_error("cancelled");
  };
  EXPECT_THROW(open(uri, {}, give_up), std::range_error);
}

TEST_F(Socket, APrinterThatHangsUpInMidJobIsAFailure) {
  connect();
  fill(*port);
  printer = Descriptor();
  EXPECT_THAT(failure_of([&] { fill(*port); }), HasSubstr("network cable"));
}

TEST_F(Socket, APrinterThatHangsUpOnceItHasEverythingIsNot) {
  connect();
  expect_to_carry(*port, printer, noise(100));
  printer = Descriptor();
  Bytes reply(8);
  EXPECT_EQ(port->read_some(reply, 60ms, {}), 0U);
  EXPECT_EQ(port->unsent(), 0U);
}

}  // namespace
}  // namespace ribbon::transport
