#pragma once

#include "ipp/request.h"

namespace ribbon::ipp {

/// Work-around, for cups-filters 1.28: given a printer that takes both PDF and raster, the PPD that
/// `driverless` makes sends raster but leaves copies to the printer, and CUPS sends no number of
/// copies with raster. Every PDF and text job would print once. So a Linux program that is about to
/// make a PPD is not offered raster, and sends PDF, as `lpadmin -m everywhere` does anyway.
void steer_ppd_maker_to_pdf(const Request& request, ipp_t* response);

}  // namespace ribbon::ipp
