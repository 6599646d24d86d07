// The owner's choice of network, and the code by which guests join it.

#include "web/appliance/wifi.h"

#include "web/appliance/handlers.h"

namespace ribbon::web {
namespace {

std::string escaped_for_wifi_code(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (std::string_view(R"(\;,":)").find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

WifiCode code_to_join(const std::string& network, const std::string& password) {
  const std::string name = escaped_for_wifi_code(network);
  if (password.empty()) return {network, fmt::format("WIFI:T:nopass;S:{};;", name)};
  return {network, fmt::format("WIFI:T:WPA;S:{};P:{};;", name, escaped_for_wifi_code(password))};
}

}  // namespace

std::optional<WifiCode> wifi_code(const Request& request) {
  if (!request.server().box || !request.caller.owner) return std::nullopt;
  const Json status = ask_box(request, {{"do", "status"}});
  const Json& wifi = status.at("wifi");
  if (wifi.at("state") == "hotspot")
    return code_to_join(status.at("hotspot_name"), status.at("hotspot_password"));
  if (wifi.at("state") != "joined") return std::nullopt;
  const Json stored = ask_box(request, {{"do", "export"}});
  for (const Json& network : stored.at("settings").at("networks")) {
    if (network.at("name") == wifi.at("network"))
      return code_to_join(network.at("name"), network.at("password"));
  }
  return std::nullopt;
}

void scan_networks(Request& request) { ask_box(request, {{"do", "scan"}}); }

void join_network(Request& request) {
  ask_box(request,
          {{"do", "join"}, {"name", request.take("name")}, {"password", request.take("password")}});
}

void forget_network(Request& request) {
  ask_box(request, {{"do", "forget"}, {"name", request.take("name")}});
}

void configure_wifi(Request& request) {
  Json changes{{"do", "configure"}};
  for (const auto& [name, value] : request.fields) {
    if (name == "country") {
      changes["country"] = value;
    } else if (name == "hotspot-name") {
      changes["hotspot_name"] = value;
    } else if (name == "hotspot-password") {
      changes["hotspot_password"] = value;
    } else if (name == "always-hotspot" && (value == "true" || value == "false")) {
      changes["always_hotspot"] = value == "true";
    } else {
      throw WebError(400,
                     fmt::format("\"{}\" is no Wi-Fi setting, or cannot have that value.", name));
    }
  }
  ask_box(request, changes);
}

}  // namespace ribbon::web
