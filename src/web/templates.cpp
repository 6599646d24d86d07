// The HTML pages. Scripts fill in all that changes.

#include "web/templates.h"

#include "core/assets.h"
#include "print/catalogue.h"
#include "queue/describe.h"
#include "web/appliance/handlers.h"
#include "web/language.h"

namespace ribbon::web {
namespace {

std::string html_escaped(std::string_view text) {
  std::string html;
  for (const char c : text) {
    if (std::string_view("&<>\"'").find(c) != std::string_view::npos) {
      html += fmt::format("&#{};", static_cast<int>(c));
    } else {
      html += c;
    }
  }
  return html;
}

/// A value, or else the catalogue's words, in which {name} is the printer's.
std::string text_for(std::string_view key, const Options& values, const Language& language) {
  if (const auto value = values.find(key); value != values.end()) return value->second;
  constexpr std::string_view place = "{name}";
  std::string text = language.words.at(std::string(key));
  if (const std::size_t at = text.find(place); at != std::string::npos)
    text.replace(at, place.size(), values.at("name"));
  return text;
}

std::string_view template_named(std::string_view name) {
  return asset(fmt::format("templates/{}.html", name));
}

/// One pass, so that braces in a value stay text.
std::string filled(std::string_view html, const Options& values, const Language& language) {
  std::string page;
  for (std::size_t open = 0; (open = html.find("{{")) != std::string_view::npos;) {
    const std::size_t close = html.find("}}", open);
    page += html.substr(0, open);
    const std::string_view key = html.substr(open + 2, close - open - 2);
    page += key.starts_with('>') ? filled(template_named(key.substr(1)), values, language)
                                 : html_escaped(text_for(key, values, language));
    html.remove_prefix(close + 2);
  }
  return page.append(html);
}

/// For a browser without scripts.
std::string summary_of(const queue::Queues& queues) {
  std::string summary;
  for (const auto& queue : queues.all())
    summary += fmt::format("{}: {}\n", queue->name(), queue::describe(queue->snapshot()));
  return summary;
}

}  // namespace

Reply render_page(const Request& request, std::string_view name, std::string_view title,
                  Options values) {
  const access::Caller& caller = request.caller;
  const queue::Queue* queue = request.queue.get();
  const Language& language = request.for_guests
                                 ? language_for(request.http.header(HTTP_FIELD_ACCEPT_LANGUAGE))
                                 : english();
  values["script"] = asset(fmt::format("scripts/pages/{}.js", name)).empty() ? "layout" : name;
  values["role"] = !caller.owner ? "guest" : caller.peer.this_machine ? "owner" : "owner logged-in";
  if (request.server().box) values["role"] += " on-box";
  if (can_be_claimed(request)) values["role"] += " unclaimed";
  values["version"] = RIBBON_VERSION;
  values["language"] = language.tag;
  values["catalogue"] = language.catalogue;
  const auto translated = language.words.find(title);
  values["title"] = translated != language.words.end() ? translated->second : title;
  values["base"] = queue != nullptr ? page_of(*queue) : "/";
  if (queue == nullptr) {
    values["summary"] = summary_of(request.queues());
  } else {
    values["title"] += (title.empty() ? "" : " · ") + queue->name();
    values["name"] = queue->name();
    values["model"] = print::make_and_model(queue->driver().model());
    values["state"] = queue::describe(queue->snapshot());
  }
  constexpr std::string_view slot = "<slot></slot>\n";
  std::string html(template_named("layout"));
  std::string content(queue != nullptr ? template_named("printer-head") : "");
  content += template_named(name);
  html.replace(html.find(slot), slot.size(), content);
  return {"text/html; charset=utf-8", filled(html, values, language)};
}

Reply render_bare_page(const Request& request, std::string_view name, Options values) {
  const Language& language = language_for(request.http.header(HTTP_FIELD_ACCEPT_LANGUAGE));
  values["language"] = language.tag;
  return {"text/html; charset=utf-8", filled(template_named(name), values, language)};
}

Reply error_page(const Request& request, const std::string& message) {
  return render_page(request, "error", "layout.sorry", {{"message", message}});
}

}  // namespace ribbon::web
