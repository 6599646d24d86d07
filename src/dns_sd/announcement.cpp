#include "dns_sd/announcement.h"

#include <avahi-common/alternative.h>
#include <avahi-common/error.h>
#include <avahi-common/malloc.h>
#include <cups/http.h>
#include <fmt/format.h>

#include <array>

#include "core/error.h"
#include "core/plain_text.h"
#include "dns_sd/txt_record.h"
#include "ipp/request.h"

namespace ribbon::dns_sd {
namespace {

/// A label may have 63 bytes, but Avahi 0.8 drops a question whose name passes 255 bytes once it is
/// escaped, at up to four for one. It would then neither find the printer nor defend its name.
constexpr std::size_t longest_service_name = 56;

std::string own_name(const queue::Queue& queue) {
  return plain_text(queue.name(), longest_service_name);
}

using StringList = Handle<AvahiStringList, avahi_string_list_free>;

StringList string_list(const std::vector<std::string>& strings) {
  AvahiStringList* list = nullptr;
  for (const std::string& each : strings) list = avahi_string_list_add(list, each.c_str());
  return StringList(list);
}

/// Avahi's calls give null when they fail.
std::string checked_name(AvahiClient* client, const char* name) {
  if (name == nullptr) throw Error(avahi_strerror(avahi_client_errno(client)));
  return name;
}

}  // namespace

Announcement::Announcement(AvahiClient* client, std::shared_ptr<queue::Queue> queue, Links links,
                           int port)
    : client_(client),
      queue_(std::move(queue)),
      links_(std::move(links)),
      port_(static_cast<std::uint16_t>(port)),
      name_(queue_->snapshot().config.alias) {
  if (name_.empty()) name_ = own_name(*queue_);
}

void Announcement::refresh() {
  const std::string host = checked_name(client_, avahi_client_get_host_name_fqdn(client_));
  std::array<char, 1024> page{};
  httpAssembleURI(HTTP_URI_CODING_ALL, page.data(), page.size(), "http", nullptr, host.c_str(),
                  port_, ipp::page_of(*queue_).c_str());
  const std::vector<std::string> record = txt_record(*queue_, page.data());

  if (state_ == AVAHI_ENTRY_GROUP_COLLISION) {
    name_ = other_name();
  } else if (state_ != AVAHI_ENTRY_GROUP_FAILURE && record == record_) {
    // Computers store the name, so two servers must not swap theirs by starting in another order.
    if (state_ == AVAHI_ENTRY_GROUP_ESTABLISHED) queue_->keep_announced_name(name_);
    return;
  }
  record_.clear();
  int error = register_services(record);
  // A collision on this machine shows at once, and one on the network later.
  for (; error == AVAHI_ERR_COLLISION; error = register_services(record)) name_ = other_name();
  if (error != AVAHI_OK) throw Error(avahi_strerror(error));
  record_ = record;
}

int Announcement::register_services(const std::vector<std::string>& record) {
  const auto note_state = [](AvahiEntryGroup*, AvahiEntryGroupState state, void* self) noexcept {
    static_cast<Announcement*>(self)->state_ = state;
  };
  group_.reset();
  state_ = AVAHI_ENTRY_GROUP_UNCOMMITED;
  group_.reset(avahi_entry_group_new(client_, note_state, this));
  if (!group_) return avahi_client_errno(client_);

  const struct {
    const char* type;
    std::uint16_t port;
    StringList record;
    std::vector<std::string> subtypes;
  } services[] = {
      // LPD's type on port 0 offers nothing. It is how printers of any protocol reserve a name.
      {"_printer._tcp", 0, nullptr, {}},
      // _print is IPP Everywhere's, and _universal is AirPrint's.
      {"_ipp._tcp", port_, string_list(record), {"_print", "_universal"}},
      {"_ipps._tcp", port_, string_list(record), {"_print", "_universal"}},
      {"_http._tcp", port_, string_list({"path=" + ipp::page_of(*queue_)}), {"_printer"}},
  };
  constexpr AvahiPublishFlags no_flags{};
  for (const auto& [interface, protocol] : links_) {
    for (const auto& service : services) {
      int error = avahi_entry_group_add_service_strlst(group_.get(), interface, protocol, no_flags,
                                                       name_.c_str(), service.type, nullptr,
                                                       nullptr, service.port, service.record.get());
      for (const std::string& subtype : service.subtypes) {
        if (error != AVAHI_OK) break;
        error = avahi_entry_group_add_service_subtype(
            group_.get(), interface, protocol, no_flags, name_.c_str(), service.type, nullptr,
            fmt::format("{}._sub.{}", subtype, service.type).c_str());
      }
      if (error != AVAHI_OK) return error;
    }
  }
  return avahi_entry_group_commit(group_.get());
}

/// "NAME (HOST)" tells a person which one it is. After that Avahi counts: "NAME (HOST) #2".
std::string Announcement::other_name() const {
  if (name_ != own_name(*queue_)) {
    const Handle<char, avahi_free> counted(avahi_alternative_service_name(name_.c_str()));
    return checked_name(client_, counted.get());
  }
  const std::string host = checked_name(client_, avahi_client_get_host_name(client_));
  const std::string suffix = fmt::format(" ({})", plain_text(host, 24));
  const std::string name = plain_text(name_, longest_service_name - suffix.size()) + suffix;
  return name != name_ ? name : name_ + " #2";
}

}  // namespace ribbon::dns_sd
