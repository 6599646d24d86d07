#include "access/link_address.h"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <linux/neighbour.h>
#include <linux/rtnetlink.h>
#include <netinet/in.h>

#include <algorithm>
#include <cstring>
#include <optional>

#include "core/bytes.h"
#include "core/descriptor.h"

namespace ribbon::access {
namespace {

struct IpAddress {
  std::uint8_t family = AF_INET;
  Bytes bytes;
  int interface = 0;  ///< For a link-local address, which may be in use on several links.
};

template <typename Struct>
Struct struct_at(const void* bytes) {
  Struct value;
  std::memcpy(&value, bytes, sizeof value);
  return value;
}

IpAddress ip_address_in(const sockaddr& address) {
  if (address.sa_family == AF_INET) {
    const in_addr ip = struct_at<sockaddr_in>(&address).sin_addr;
    const auto* const first = reinterpret_cast<const std::uint8_t*>(&ip);
    return {AF_INET, Bytes(first, first + sizeof ip)};
  }
  const auto socket_address = struct_at<sockaddr_in6>(&address);
  const ByteView ip(socket_address.sin6_addr.s6_addr);
  if (IN6_IS_ADDR_V4MAPPED(&socket_address.sin6_addr))
    return {AF_INET, Bytes(ip.end() - sizeof(in_addr), ip.end())};
  return {AF_INET6, Bytes(ip.begin(), ip.end()), static_cast<int>(socket_address.sin6_scope_id)};
}

/// Removes the first of a list of netlink's messages or attributes, and returns its header and its
/// content. Nothing at the list's end.
template <typename Header, typename Length>
std::optional<std::pair<Header, ByteView>> take_item(ByteView& list, Length Header::* length) {
  if (list.size() < sizeof(Header)) return std::nullopt;
  const auto header = struct_at<Header>(list.data());
  const std::size_t size = header.*length;
  if (size < sizeof header || size > list.size()) return std::nullopt;
  const ByteView content = list.subspan(sizeof header, size - sizeof header);
  list = list.subspan(std::min<std::size_t>(NLMSG_ALIGN(size), list.size()));
  return std::pair(header, content);
}

/// Empty unless the table's entry is for `wanted`, and has a link address.
ByteView link_address_in(ByteView entry, const IpAddress& wanted) {
  if (entry.size() < sizeof(ndmsg)) return {};
  const auto neighbour = struct_at<ndmsg>(entry.data());
  // A tunnel has no link addresses, and its entries are all alike.
  if ((neighbour.ndm_state & NUD_NOARP) != 0) return {};
  if (wanted.interface != 0 && neighbour.ndm_ifindex != wanted.interface) return {};
  ByteView attributes = entry.subspan(sizeof neighbour);
  ByteView ip;
  ByteView link;
  while (const auto attribute = take_item(attributes, &rtattr::rta_len)) {
    if (attribute->first.rta_type == NDA_DST) ip = attribute->second;
    if (attribute->first.rta_type == NDA_LLADDR) link = attribute->second;
  }
  return std::ranges::equal(ip, wanted.bytes) ? link : ByteView();
}

}  // namespace

std::string link_address_of(const sockaddr& address) {
  if (address.sa_family != AF_INET && address.sa_family != AF_INET6) return {};
  const IpAddress wanted = ip_address_in(address);
  const Descriptor kernel(socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE));
  struct {
    nlmsghdr header;
    ndmsg body;
  } request{};
  request.header.nlmsg_len = sizeof request;
  request.header.nlmsg_type = RTM_GETNEIGH;
  request.header.nlmsg_flags = NLM_F_REQUEST | NLM_F_DUMP;
  request.body.ndm_family = wanted.family;
  if (!kernel || send(kernel.get(), &request, sizeof request, 0) < 0) return {};

  // The kernel makes each part of its answer as the last is read, so there is never a wait.
  Bytes part(32 << 10);
  for (ssize_t size = 0; (size = recv(kernel.get(), part.data(), part.size(), MSG_DONTWAIT)) > 0;) {
    ByteView messages = ByteView(part).first(static_cast<std::size_t>(size));
    while (const auto message = take_item(messages, &nlmsghdr::nlmsg_len)) {
      if (message->first.nlmsg_type != RTM_NEWNEIGH) return {};
      if (const ByteView link = link_address_in(message->second, wanted); !link.empty())
        return fmt::format("{:02x}", fmt::join(link, ":"));
    }
  }
  return {};
}

}  // namespace ribbon::access
