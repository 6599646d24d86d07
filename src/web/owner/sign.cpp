// The guests' sign, on the photo printer itself.

#include <algorithm>

#include "web/appliance/wifi.h"
#include "web/guest/handlers.h"
#include "web/language.h"
#include "web/owner/handlers.h"
#include "web/owner/own_sheets.h"

namespace ribbon::web {

Reply print_guests_sign(Request& request) {
  const std::vector<std::string> urls = urls_for_guests(request);
  const std::string url = request.fields.contains("url") ? request.take("url") : urls.front();
  if (std::ranges::count(urls, url) == 0)
    throw WebError(409, "The server no longer has that address. Reload the page.");
  // In the language of the page that shows the sign.
  const Options& words = language_for(request.http.header(HTTP_FIELD_ACCEPT_LANGUAGE)).words;
  print::Sign sign{words.at("qr.heading")};
  if (const auto wifi = wifi_code(request)) {
    sign.codes = {{words.at("qr.join"), wifi->content, wifi->network},
                  {words.at("qr.open"), url, url}};
  } else {
    constexpr std::string_view place = "{name}";
    std::string how = words.at("qr.how");
    how.replace(how.find(place), place.size(), request.queue->name());
    sign.codes = {{how, url, url}};
  }
  return json_reply({{"job", print_sign(request, sign)}});
}

}  // namespace ribbon::web
