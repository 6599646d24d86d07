#include "web/request.h"

#include <poll.h>

#include <charconv>
#include <sstream>

namespace ribbon::web {

void Request::read_query() {
  const char* query = papplClientGetOptions(client);
  std::istringstream pairs(query != nullptr ? query : "");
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
    const ssize_t piece = httpRead2(papplClientGetHTTP(client), &text[size], largest - size);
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
  http_t* http = papplClientGetHTTP(client);
  // libcups would wait for a body of no bytes, and for one of no stated length.
  return httpGetState(http) == HTTP_STATE_POST_RECV &&
         (httpIsChunked(http) != 0 ||
          (!header(HTTP_FIELD_CONTENT_LENGTH).empty() && httpGetRemaining(http) > 0));
}

std::string_view Request::header(http_field_t field) const {
  const char* value = httpGetField(papplClientGetHTTP(client), field);
  return value != nullptr ? value : "";
}

std::string Request::origin() const {
  return fmt::format("{}://{}", caller.peer.encrypted ? "https" : "http", header(HTTP_FIELD_HOST));
}

bool Request::is_abandoned() const {
  pollfd socket{httpGetFd(papplClientGetHTTP(client)), POLLRDHUP, 0};
  return poll(&socket, 1, 0) > 0;
}

Reply json_reply(const Json& content) {
  return {"application/json", content.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n'};
}

std::string page_of(const queue::Queue& queue) {
  return fmt::format("/{}/", queue::slug_for(queue.name()));
}

}  // namespace ribbon::web
