#include "transport/trace.h"

#include "testsuite/unit/transport/support.h"

namespace ribbon::transport {
namespace {

struct ObligingPrinter final : Transport {
  std::size_t appetite = 1 << 20;
  Bytes reply;
  std::optional<PortStatus> lines;
  bool gone = false;

  std::size_t write_some(ByteView bytes, Duration, const std::stop_token&) override {
    if (gone) throw TransportError("Unplugged.");
    return std::min(bytes.size(), appetite);
  }
  std::size_t read_some(std::span<std::uint8_t> buffer, Duration, const std::stop_token&) override {
    std::copy(reply.begin(), reply.end(), buffer.begin());
    return reply.size();
  }
  std::optional<PortStatus> port_status() override { return lines; }
};

struct Trace : ::testing::Test {
  void send(const Bytes& bytes) const { Link{*port, real_clock(), {}}.write(bytes, 1s); }
  void hear(const Bytes& reply) const {
    printer->reply = reply;
    EXPECT_EQ((Link{*port, real_clock(), {}}.read(12, 1s)), reply);
  }
  std::string whole() {
    port.reset();
    return log;
  }

  std::string log;
  ObligingPrinter* printer = new ObligingPrinter;
  std::unique_ptr<Transport> port =
      traced(std::unique_ptr<Transport>(printer),
             [this](std::string_view line) { log.append(line).append("|"); });
};

TEST_F(Trace, CommandsAndRepliesAreSpelledOutAndPlanesCounted) {
  hear({0x01});
  send({0x40, 0x00});
  hear({0x02});
  send(noise(5000));
  send(noise(3000));
  hear({0x04});
  EXPECT_EQ(whole(), "opened|< 01|> 40 00|< 02|> 8000 bytes of data|< 04|closed|");
}

TEST_F(Trace, AlternatingPollsAreCountedUntilAnAnswerChanges) {
  hear({0x00});
  for (int second = 0; second < 100; ++second) {
    send({0x31});
    hear({second == 60 ? std::uint8_t{0xee} : std::uint8_t{0xaa}});
    send({0x32});
    hear({0xbb});
  }
  EXPECT_EQ(whole(),
            "opened|< 00|> 31|< aa|> 32|< bb|(118 more as before)|> 31|< ee|(1 more as before)|"
            "> 31|< aa|(77 more as before)|closed|");
}

TEST_F(Trace, TheTailOfAPlaneIsNotTakenForACommand) {
  printer->appetite = 100;
  const Bytes plane = noise(104);
  EXPECT_EQ(port->write_some(plane, 1s, {}), 100U);
  hear({0x02});
  send({plane.begin() + 100, plane.end()});
  EXPECT_EQ(whole(), "opened|> 100 bytes of data|< 02|> 4 bytes of data|closed|");
}

TEST_F(Trace, ShortLinesOfTextStayPrivateAndStatusLinesShowWhenTheyChange) {
  for (int line = 0; line < 4; ++line) {
    printer->lines = PortStatus{.paper_out = line >= 2};
    port->port_status();
    send({'P', 'I', 'N'});
  }
  EXPECT_EQ(whole(),
            "opened|port: paper present, online, no fault|> 6 bytes of data|"
            "port: paper out, online, no fault|> 6 bytes of data|closed|");
}

TEST_F(Trace, AHoldUpIsToldOnceAndAFailureFollowsItsOffset) {
  send(noise(700));
  printer->appetite = 0;
  for (int attempt = 0; attempt < 5; ++attempt) port->write_some(noise(700), 1s, {});
  printer->gone = true;
  EXPECT_THROW(send(noise(700)), TransportError);
  EXPECT_EQ(whole(),
            "opened|> 700 bytes of data|the printer takes no data|failed: Unplugged.|closed|");
}

}  // namespace
}  // namespace ribbon::transport
