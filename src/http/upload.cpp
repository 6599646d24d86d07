#include "http/upload.h"

#include <sys/socket.h>
#include <zlib.h>

#include <optional>

#include "core/clock.h"
#include "core/error.h"

namespace ribbon::http {
namespace {

constexpr std::size_t piece_size = 64 << 10;

bool body_remains(http_t* http) { return httpGetState(http) == HTTP_STATE_POST_RECV; }

/// Empty at the end of the body.
ByteView read_piece(http_t* http, Bytes& buffer) {
  if (!body_remains(http)) return {};
  const ssize_t size = httpRead2(http, reinterpret_cast<char*>(buffer.data()), buffer.size());
  // libcups reports a connection that ends in mid-body as the body's end.
  if (size < 0 || (size == 0 && (body_remains(http) || httpError(http) != 0))) {
    throw DocumentError("The upload broke off before the document's end: send it again.");
  }
  return ByteView(buffer).first(size);
}

/// libcups can inflate too, but does not notice a stream that ends early.
class Inflater {
 public:
  explicit Inflater(bool gzip) {
    if (inflateInit2(&stream_, gzip ? MAX_WBITS + 16 : -MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;
  ~Inflater() { inflateEnd(&stream_); }

  void feed(ByteView piece, const ByteSink& sink) {
    stream_.next_in = const_cast<Bytef*>(piece.data());
    stream_.avail_in = static_cast<uInt>(piece.size());
    while (!ended_) {
      stream_.next_out = output_.data();
      stream_.avail_out = static_cast<uInt>(output_.size());
      const int result = inflate(&stream_, Z_NO_FLUSH);
      if (result == Z_BUF_ERROR) return;
      if (result != Z_OK && result != Z_STREAM_END)
        throw DocumentError("The compressed document is damaged.");
      sink(ByteView(output_).first(output_.size() - stream_.avail_out));
      ended_ = result == Z_STREAM_END;
    }
  }
  [[nodiscard]] bool ended() const { return ended_; }

 private:
  z_stream stream_{};
  Bytes output_ = Bytes(piece_size);
  bool ended_ = false;
};

}  // namespace

std::uint64_t declared_size(http_t* http) {
  return httpIsChunked(http) != 0 ? 0 : httpGetRemaining(http);
}

void receive_body(http_t* http, const ByteSink& sink, std::string_view compression) {
  std::optional<Inflater> inflater;
  if (compression != "none") inflater.emplace(compression == "gzip");

  Bytes buffer(piece_size);
  for (ByteView piece; !(piece = read_piece(http, buffer)).empty();) {
    if (inflater) {
      inflater->feed(piece, sink);
    } else {
      sink(piece);
    }
  }
  if (inflater && !inflater->ended()) throw DocumentError("The compressed document is cut short.");
}

bool read_exactly(http_t* http, std::span<std::uint8_t> into) {
  while (!into.empty() && body_remains(http)) {
    const ssize_t size = httpRead2(http, reinterpret_cast<char*>(into.data()), into.size());
    if (size <= 0) break;
    into = into.subspan(size);
  }
  return into.empty();
}

bool has_body(http_t* http) {
  char first = 0;
  return body_remains(http) && httpPeek(http, &first, 1) > 0;
}

bool discard_body(http_t* http) {
  const TimePoint deadline = real_clock().now() + std::chrono::seconds(3);
  std::vector<char> buffer(piece_size);
  while (body_remains(http)) {
    if (real_clock().now() > deadline || httpWait(http, 1000) == 0 ||
        (httpRead2(http, buffer.data(), buffer.size()) <= 0 && body_remains(http))) {
      shutdown(httpGetFd(http), SHUT_RD);
      return false;
    }
  }
  return true;
}

}  // namespace ribbon::http
