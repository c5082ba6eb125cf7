// How a caller stops a long computation.
#pragma once

#include <functional>

namespace prokhorov {

/// Called on the calling thread every few tens of milliseconds during a long computation.
/// An exception that it throws abandons the computation and reaches the caller.
using Poll = std::function<void()>;

}  // namespace prokhorov
