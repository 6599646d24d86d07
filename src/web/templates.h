#pragma once

#include "web/request.h"

namespace ribbon::web {

/// assets/templates/NAME.html in the layout, with assets/scripts/pages/NAME.js if there is one.
/// `values` and the catalogue fill its {{places}}, as text, and {{>OTHER}} includes OTHER.html.
/// `title` is a key of the catalogue, or on the owner's pages the title itself.
Reply render_page(const Request& request, std::string_view name, std::string_view title,
                  Options values = {});
/// A template that is a whole page, with no layout and no script.
Reply render_bare_page(const Request& request, std::string_view name, Options values);
Reply error_page(const Request& request, const std::string& message);

}  // namespace ribbon::web
