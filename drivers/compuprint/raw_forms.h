#pragma once

#include "core/driver.h"
#include "drivers/compuprint/raw_reader.h"

namespace ribbon::compuprint {

/// Where each form of a raw job ends. Bytes that use no paper belong to the form before them.
RawForms split_raw_job(ByteView job, const Printer& printer, const Ticket& ticket);

/// As Driver::finished_forms().
FinishedForms find_finished_forms(ByteView data, bool raw, const Printer& printer,
                                  const Ticket& ticket);

/// How far the print up to `end` can follow the form's offset.
Offset raw_offset(RawReader reader, std::size_t end, const Printer& printer, Form form);

}  // namespace ribbon::compuprint
