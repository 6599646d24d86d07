#pragma once

#include "ipp/request.h"

namespace ribbon::server {

void print_job(Exchange& exchange);
void validate_job(Exchange& exchange);
void create_job(Exchange& exchange);
void send_document(Exchange& exchange);
void close_job(Exchange& exchange);

void get_job_attributes(Exchange& exchange);
void get_jobs(Exchange& exchange);

void cancel_job(Exchange& exchange);
void cancel_current_job(Exchange& exchange);
void cancel_my_jobs(Exchange& exchange);
void cancel_jobs(Exchange& exchange);
void hold_job(Exchange& exchange);
void release_job(Exchange& exchange);

}  // namespace ribbon::server
