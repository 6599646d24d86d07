#pragma once

#include "print/sign.h"
#include "web/request.h"

// For sheets that the server draws itself.
namespace ribbon::web {

/// The canvas of the paper that a photo printer has loaded. Throws WebError for another printer.
Canvas loaded_canvas(const Request& request);
/// A file with these bytes, for as long as the result exists.
std::unique_ptr<storage::SpoolFile> spooled(const Request& request, const std::string& bytes);
/// Prints it on one sheet of the loaded paper. Returns the job's ID.
int print_sign(const Request& request, const print::Sign& sign);

}  // namespace ribbon::web
