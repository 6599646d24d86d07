#pragma once

#include "web/request.h"

namespace ribbon::web {

Reply login_page(Request& request);
Reply log_in(Request& request);
Reply log_out(Request& request);
void change_password(Request& request);

}  // namespace ribbon::web
