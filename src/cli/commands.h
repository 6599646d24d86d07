#pragma once

#include "cli/arguments.h"

// The sub-commands. Each throws Error with one line for the user.

namespace ribbon::cli {

// Without a server.
void render(const Arguments& arguments);
void preview(const Arguments& arguments);
void list_drivers(const Arguments& arguments);

void serve(const Arguments& arguments);
void change_password(const Arguments& arguments);

// As a server's client.
void add_printer(const Arguments& arguments);
void modify_printer(const Arguments& arguments);
void list_options(const Arguments& arguments);
void show_status(const Arguments& arguments);
void list_jobs(const Arguments& arguments);
void reprint_job(const Arguments& arguments);
void cancel_jobs(const Arguments& arguments);
void pause_printer(const Arguments& arguments);
void resume_printer(const Arguments& arguments);
void submit(const Arguments& arguments);
void print_test_page(const Arguments& arguments);
void print_alignment_page(const Arguments& arguments);

}  // namespace ribbon::cli
