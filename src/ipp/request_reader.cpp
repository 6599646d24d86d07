#include "ipp/request_reader.h"

#include <algorithm>

namespace ribbon::ipp {
namespace {

constexpr std::size_t ipp_header_size = 8;

/// Follows the framing of RFC 8010, section 3.1, and no more: libcups checks the rest.
Reception collect_message(const ExactReader& read, Bytes& message) {
  const auto take = [&](std::size_t count) {
    message.resize(message.size() + count);
    return read(std::span(message).last(count));
  };
  const auto take_counted = [&] {
    return take(2) && take(message[message.size() - 2] << 8 | message.back());
  };
  if (!take(ipp_header_size)) return Reception::malformed;
  int values = 0;
  int depth = 0;
  while (take(1)) {
    const int tag = message.back();
    if (tag == IPP_TAG_END) return Reception::whole;
    // No extension is defined, and versions of libcups disagree on where such a value ends.
    if (tag == IPP_TAG_EXTENSION) break;
    if (tag == IPP_TAG_BEGIN_COLLECTION) ++depth;
    if (tag == IPP_TAG_END_COLLECTION && --depth < 0) break;
    const bool is_delimiter = tag < IPP_TAG_UNSUPPORTED_VALUE;
    if (!is_delimiter) {
      const bool has_name = take_counted();
      if (!has_name || !take_counted()) break;
    }
    if (message.size() > most_attribute_bytes || ++values > most_attribute_values ||
        depth > deepest_collection) {
      return Reception::too_large;
    }
  }
  return Reception::malformed;
}

bool parse_message(ByteView message, ipp_t* request) {
  const auto read = [](void* source, ipp_uchar_t* into, std::size_t size) -> ssize_t {
    ByteView& rest = *static_cast<ByteView*>(source);
    size = std::min(size, rest.size());
    std::copy_n(rest.begin(), size, into);
    rest = rest.subspan(size);
    return static_cast<ssize_t>(size);
  };
  return ippReadIO(&message, read, 1, nullptr, request) == IPP_STATE_DATA;
}

}  // namespace

Reception read_request(const ExactReader& read, ipp_t* request) {
  Bytes message;
  const Reception reception = collect_message(read, message);
  if (reception == Reception::too_large) {
    message.resize(ipp_header_size);
    message.push_back(IPP_TAG_END);
  }
  if (reception == Reception::malformed || !parse_message(message, request))
    return Reception::malformed;
  if (reception == Reception::too_large) {
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_CHARSET, "attributes-charset", nullptr,
                 "utf-8");
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_LANGUAGE, "attributes-natural-language",
                 nullptr, "en");
    ippAddString(request, IPP_TAG_OPERATION, IPP_TAG_URI, "system-uri", nullptr,
                 "ipp://localhost/ipp/system");
  }
  return reception;
}

}  // namespace ribbon::ipp
