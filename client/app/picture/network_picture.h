#pragma once

#include "client/app/picture/picture.h"
#include "client/app/report/inquiry.h"

namespace k2ga::app {

// The network with what the result removes and cuts off, labelled and with a legend: a map, a
// drawing, or for a large graph without coordinates its parts as discs. The inquiry must have the
// graph. Its size is bounded whatever the graph's.
[[nodiscard]] Picture DrawNetwork(const v1::Result& result, const Inquiry& inquiry);

}  // namespace k2ga::app
