#pragma once

#include "ipp/request.h"

namespace ribbon::server {

void create_printer(Exchange& exchange);
void set_printer_attributes(Exchange& exchange);
void set_system_attributes(Exchange& exchange);
void get_printers(Exchange& exchange);

}  // namespace ribbon::server
