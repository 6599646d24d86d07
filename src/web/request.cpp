#include "web/request.h"

#include <poll.h>

#include <charconv>
#include <sstream>

namespace ribbon::web {

void Request::read_query() {
  std::istringstream pairs(http.query);
  // No value in a query of ours needs percent signs.
  for (std::string pair; std::getline(pairs, pair, '&');) {
    if (const std::size_t equals = pair.find('='); equals != std::string::npos)
      fields[pair.substr(0, equals)] = pair.substr(equals + 1);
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

bool Request::is_abandoned() const {
  pollfd socket{httpGetFd(http.connection), POLLRDHUP, 0};
  return poll(&socket, 1, 0) > 0;
}

Reply json_reply(const Json& content) {
  return {"application/json", content.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n'};
}

}  // namespace ribbon::web
