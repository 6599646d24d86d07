#pragma once

#include "ipp/request.h"

// What Android's Default Print Service needs to be told. The table in quirks.cpp says why.

namespace ribbon::ipp::android {

/// The Get-Printer-Attributes that it sends each second, before a job and while it follows one.
bool is_polling(const Request& request);
/// These know it by that poll, just before.
bool is_offering_a_job(const Request& request);
bool is_printing(const Request& request);
bool is_asking_after_a_job(const Request& request);

void tell_printer_state(const Request& request, ipp_t* response);
void mark_warnings(const Request& request, ipp_t* response);
void tell_job_state(const Request& request, ipp_t* response);
void drop_media_type(const Request& request, ipp_t* asked);
void abort_refused_job(const Request& request, ipp_t* response);

}  // namespace ribbon::ipp::android
