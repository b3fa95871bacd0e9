#pragma once

#include <functional>

namespace kernel {

// Long work calls this often. It may throw, which is how Ctrl-C and time limits end the work.
using Poll = std::function<void()>;

}  // namespace kernel
