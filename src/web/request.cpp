#include "web/request.h"

#include <charconv>
#include <sstream>

namespace ribbon::web {
namespace {

/// It tells apart the browsers that share an address, and gives no rights.
constexpr const char* browser_cookie = "ribbon-browser";

/// Empty unless the cookie has the form of access::random_token().
std::string browser_token(const http::Request& http) {
  std::string token = http.cookie(browser_cookie);
  const bool is_ours =
      token.size() == 32 && token.find_first_not_of("0123456789abcdef") == token.npos;
  return is_ours ? token : "";
}

/// A percent sign that starts no escape stands for itself.
std::string percent_decoded(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view digits = text.substr(at + 1, 2);
    const char* const end = digits.data() + digits.size();
    unsigned char byte = 0;
    if (text[at] == '%' && digits.size() == 2 &&
        std::from_chars(digits.data(), end, byte, 16).ptr == end) {
      plain += static_cast<char>(byte);
      at += 2;
    } else {
      plain += text[at] == '+' ? ' ' : text[at];
    }
  }
  return plain;
}

}  // namespace

void Request::read_query() {
  std::istringstream pairs(http.query);
  for (std::string pair; std::getline(pairs, pair, '&');) {
    if (const std::size_t equals = pair.find('='); equals != std::string::npos)
      fields[pair.substr(0, equals)] = percent_decoded(pair.substr(equals + 1));
  }
}

void Request::read_json() {
  constexpr std::size_t largest = 16 << 10;
  std::string text(largest, '\0');
  std::size_t size = 0;
  while (has_body()) {
    if (size == largest) throw WebError(413, "The request is too large.");
    const ssize_t piece = httpRead2(http.connection, &text[size], largest - size);
    if (piece <= 0) break;
    size += piece;
  }
  text.resize(size);
  const Json body = Json::parse(text.empty() ? "{}" : text, nullptr, false);
  if (!body.is_object()) throw WebError(400, "The request's body is not a JSON object.");
  for (const auto& item : body.items()) {
    const Json& value = item.value();
    if (value.is_structured() || value.is_null())
      throw WebError(400, fmt::format("\"{}\" must be a string, number or boolean.", item.key()));
    fields[item.key()] = value.is_string() ? value.get<std::string>() : value.dump();
  }
}

std::string Request::take(const std::string& name) {
  auto field = fields.extract(name);
  return field ? std::move(field.mapped()) : "";
}

int Request::take_number(const std::string& name) {
  const std::string text = take(name);
  const char* const end = text.data() + text.size();
  int number = 0;
  if (const auto read = std::from_chars(text.data(), end, number);
      read.ec != std::errc() || read.ptr != end) {
    throw WebError(400, fmt::format("\"{}\" must be a whole number.", name));
  }
  return number;
}

std::vector<std::string> Request::take_list(const std::string& name) {
  std::istringstream text(take(name) + ',');
  std::vector<std::string> items;
  for (std::string item; std::getline(text, item, ',');) items.push_back(item);
  return items;
}

bool Request::has_body() const {
  http_t* connection = http.connection;
  // libcups would wait for a body of no bytes, and for one of no stated length.
  return httpGetState(connection) == HTTP_STATE_POST_RECV &&
         (httpIsChunked(connection) != 0 ||
          (!http.header(HTTP_FIELD_CONTENT_LENGTH).empty() && httpGetRemaining(connection) > 0));
}

std::string Request::origin() const {
  return fmt::format("{}://{}", caller.peer.encrypted ? "https" : "http", http.host_field);
}

queue::Sender Request::sender() const {
  queue::Sender asker = access::sender_of(caller.peer, "web");
  asker.browser = browser_token(http);
  return asker;
}

void Request::offer_browser_cookie(Reply& reply) const {
  constexpr std::chrono::seconds life = std::chrono::days(30);
  if (http.is_post || !browser_token(http).empty()) return;
  reply.headers.push_back(
      fmt::format("Set-Cookie: {}={}; Max-Age={}; Path=/; HttpOnly; SameSite=Lax", browser_cookie,
                  access::random_token(), life.count()));
}

Reply json_reply(const Json& content) {
  return {"application/json", content.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n'};
}

Reply change_reply(const std::optional<std::string>& save_warning) {
  return save_warning ? json_reply({{"stored", false}, {"warning", *save_warning}}) : json_reply();
}

}  // namespace ribbon::web
