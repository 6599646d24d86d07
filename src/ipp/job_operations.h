#pragma once

#include "ipp/request.h"

namespace ribbon::ipp {

void print_job(Request& request);
void validate_job(Request& request);
void create_job(Request& request);
void send_document(Request& request);
void close_job(Request& request);

void get_job_attributes(Request& request);
void get_jobs(Request& request);

void cancel_job(Request& request);
void cancel_current_job(Request& request);
void cancel_my_jobs(Request& request);
void cancel_jobs(Request& request);
void hold_job(Request& request);
void release_job(Request& request);
void resubmit_job(Request& request);

}  // namespace ribbon::ipp
