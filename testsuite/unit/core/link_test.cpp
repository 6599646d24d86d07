#include "core/link.h"

#include <gmock/gmock.h>

#include "core/error.h"
#include "testsuite/unit/support/manual_clock.h"

namespace ribbon {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

/// Takes three bytes at a time until it is full, and never replies.
struct NarrowPipe final : Transport {
  std::size_t capacity = 100;
  Bytes received;

  std::size_t write_some(ByteView bytes, Duration, const std::stop_token&) override {
    const auto taken =
        bytes.first(std::min<std::size_t>({3, bytes.size(), capacity - received.size()}));
    received.insert(received.end(), taken.begin(), taken.end());
    return taken.size();
  }
  std::size_t read_some(std::span<std::uint8_t>, Duration, const std::stop_token&) override {
    return 0;
  }
};

struct LinkTest : ::testing::Test {
  NarrowPipe pipe;
  testing::ManualClock clock;
  std::stop_source abort;
  Link link{pipe, clock, abort.get_token()};
  Bytes message{1, 2, 3, 4, 5, 6, 7, 8};
  Duration patience = std::chrono::seconds(1);
};

TEST_F(LinkTest, CarriesOnAfterPartialWrites) {
  link.write(message, patience);
  EXPECT_EQ(pipe.received, message);
}

TEST_F(LinkTest, SaysWhereAWriteStalled) {
  pipe.capacity = 5;
  EXPECT_THAT([&] { link.write(message, patience); },
              ThrowsMessage<TransportError>(HasSubstr("at byte 5 of 8")));
}

TEST_F(LinkTest, TakesSilenceForALostPrinter) {
  EXPECT_THROW((void)link.read(12, patience), TransportError);
}

TEST_F(LinkTest, EndsEveryWaitOnAbort) {
  abort.request_stop();
  EXPECT_THROW(link.write(message, patience), Interrupted);
  EXPECT_THROW((void)link.read(12, patience), Interrupted);
  EXPECT_THROW(link.sleep(patience), Interrupted);
}

}  // namespace
}  // namespace ribbon
