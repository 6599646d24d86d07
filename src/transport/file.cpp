#include <fcntl.h>
#include <fmt/format.h>

#include "core/error.h"
#include "transport/ports.h"
#include "transport/stream.h"

namespace ribbon::transport {
namespace {

/// A file is appended to. A folder gets a new file for each job.
Descriptor open_output(const std::string& path) {
  constexpr int flags = O_WRONLY | O_APPEND | O_CREAT | O_NONBLOCK | O_NOCTTY | O_CLOEXEC;
  constexpr mode_t file_mode = 0640;
  int fd = ::open(path.c_str(), flags, file_mode);
  for (int number = 1; fd < 0 && (errno == EISDIR || errno == EEXIST); ++number) {
    const std::string name = fmt::format("{}/job-{:04}.prn", path, number);
    fd = ::open(name.c_str(), flags | O_EXCL, file_mode);
  }
  if (fd < 0) {
    throw TransportError(
        fmt::format("Cannot write to {} ({}): check the device URI and the folder's permissions.",
                    path, error_text(errno)));
  }
  return Descriptor(fd);
}

class FileTransport final : public Stream {
 public:
  explicit FileTransport(const std::string& path)
      : Stream(open_output(path), path, "check that the disk has room") {}

  std::size_t read_some(std::span<std::uint8_t> /*buffer*/, Duration timeout,
                        const std::stop_token& stop) override {
    real_clock().sleep(timeout, stop);
    return 0;
  }
};

}  // namespace

Port file_port(const Uri& uri) {
  uri.allow({});
  return {{.local_file = true},
          [path = uri.local_path("file:///tmp/job.prn")](const std::stop_token&) {
            return std::make_unique<FileTransport>(path);
          }};
}

}  // namespace ribbon::transport
