#pragma once

#include "core/driver.h"
#include "drivers/compuprint/models.h"

namespace ribbon::compuprint {

std::unique_ptr<Conversation> new_conversation(const Printer& printer);

}  // namespace ribbon::compuprint
