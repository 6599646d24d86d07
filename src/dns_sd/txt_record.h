#pragma once

#include "queue/queue.h"

namespace ribbon::dns_sd {

/// The KEY=VALUE strings of a queue's IPP services, in order. `page` is the URL of its web page.
/// They come from the same sources as its IPP attributes, since clients compare the two.
std::vector<std::string> txt_record(const queue::Queue& queue, const std::string& page);

}  // namespace ribbon::dns_sd
