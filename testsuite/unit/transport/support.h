#pragma once

#include <gmock/gmock.h>

#include <random>
#include <thread>

#include "core/descriptor.h"
#include "core/error.h"
#include "core/link.h"
#include "transport/open.h"

namespace ribbon::transport {

using namespace std::chrono_literals;
using ::testing::HasSubstr;

/// The message of the TransportError that `call` throws, or "no failure".
template <typename Call>
std::string failure_of(Call call) {
  try {
    call();
  } catch (const TransportError& error) {
    return error.what();
  }
  return "no failure";
}

inline std::string failure_to_open(const std::string& uri) {
  return failure_of([&] { open(uri, {}); });
}

inline Bytes noise(std::size_t size) {
  std::minstd_rand random(1284);
  Bytes bytes(size);
  for (std::uint8_t& byte : bytes) byte = static_cast<std::uint8_t>(random());
  return bytes;
}

/// What the printer's end receives, up to `size` bytes or the end of the input.
inline Bytes receive(const Descriptor& end, std::size_t size) {
  Bytes bytes(size);
  std::size_t have = 0;
  for (ssize_t got = 1; have < size && got > 0; have += std::max<ssize_t>(got, 0)) {
    got = ::read(end.get(), bytes.data() + have, size - have);
  }
  bytes.resize(have);
  return bytes;
}

inline void expect_to_carry(Transport& port, const Descriptor& printer, const Bytes& job) {
  Bytes received;
  std::thread reader([&] { received = receive(printer, job.size()); });
  Link{port, real_clock(), {}}.write(job, 10s);
  reader.join();
  EXPECT_TRUE(received == job);
}

/// Writes until nothing more is taken. Returns how much was.
inline std::size_t fill(Transport& port) {
  const Bytes piece(4096, 'x');
  std::size_t total = 0;
  while (const std::size_t taken = port.write_some(piece, 100ms, {})) total += taken;
  return total;
}

/// These calls would wait for longer than the test may run.
inline void expect_a_stop_to_end_each_wait(Transport& port) {
  for (const bool reading : {false, true}) {
    std::stop_source source;
    const std::jthread stopper([&] {
      std::this_thread::sleep_for(20ms);
      source.request_stop();
    });
    Bytes buffer(4096);
    const auto call = [&] {
      return reading ? port.read_some(buffer, 1h, source.get_token())
                     : port.write_some(buffer, 1h, source.get_token());
    };
    while (call() > 0) {
    }
    EXPECT_TRUE(source.stop_requested());
  }
}

}  // namespace ribbon::transport
