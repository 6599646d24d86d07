#pragma once

#include "ipp/request.h"

namespace ribbon::ipp {

void create_printer(Request& request);
void set_printer_attributes(Request& request);
void get_supported_values(Request& request);
void set_system_attributes(Request& request);
void get_printers(Request& request);

}  // namespace ribbon::ipp
