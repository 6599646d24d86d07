#include "pappl/own_reply.h"

#include <algorithm>
#include <array>

#include "core/bytes.h"
#include "core/error.h"
#include "ipp/message.h"

namespace ribbon::pappl {

void detach_reply(ipp_t* response) {
  // libcups has no deep copy but by way of the wire format.
  const auto append = [](void* to, ipp_uchar_t* bytes, std::size_t size) noexcept -> ssize_t {
    auto& room = *static_cast<std::span<std::uint8_t>*>(to);
    if (size > room.size()) return -1;
    std::copy_n(bytes, size, room.begin());
    room = room.subspan(size);
    return static_cast<ssize_t>(size);
  };
  const auto take = [](void* from, ipp_uchar_t* bytes, std::size_t size) noexcept -> ssize_t {
    auto& rest = *static_cast<ByteView*>(from);
    size = std::min(size, rest.size());
    std::copy_n(rest.begin(), size, bytes);
    rest = rest.subspan(size);
    return static_cast<ssize_t>(size);
  };
  Bytes wire(ippLength(response));
  std::span<std::uint8_t> unwritten(wire);
  ByteView unread(wire);
  const ipp::IppMessage copy(ippNew());
  ippSetState(response, IPP_STATE_IDLE);
  if (ippWriteIO(&unwritten, append, 1, nullptr, response) != IPP_STATE_DATA ||
      ippReadIO(&unread, take, 1, nullptr, copy.get()) != IPP_STATE_DATA) {
    throw Error("PAPPL's reply cannot be copied.");
  }
  while (ipp_attribute_t* theirs = ippFirstAttribute(response))
    ippDeleteAttribute(response, theirs);
  ippCopyAttributes(response, copy.get(), 0, nullptr, nullptr);
}

void readdress_reply(ipp_t* response, const http::Request& request) {
  for (ipp_attribute_t* attribute : ipp::ipp_attributes(response)) {
    const ipp_tag_t type = ippGetValueTag(attribute);
    for (int index = 0; index < ippGetCount(attribute); ++index) {
      if (type == IPP_TAG_BEGIN_COLLECTION)
        readdress_reply(ippGetCollection(attribute, index), request);
      if (type != IPP_TAG_URI) continue;
      std::array<char, 1024> scheme{}, user{}, host{}, resource{};
      int port = 0;
      httpSeparateURI(HTTP_URI_CODING_ALL, ippGetString(attribute, index, nullptr), scheme.data(),
                      scheme.size(), user.data(), user.size(), host.data(), host.size(), &port,
                      resource.data(), resource.size());
      if (std::string_view(host.data()) == stand_in_host)
        ippSetString(response, &attribute, index,
                     request.uri(scheme.data(), resource.data()).c_str());
    }
  }
}

}  // namespace ribbon::pappl
