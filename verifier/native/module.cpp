// All that differs between the modules is their name, and the processor of their hot code.
#include <nanobind/nanobind.h>

namespace kernel::bindings {
void define(nanobind::module_& m);
}

NB_MODULE(KERNEL_NAME, m) {
  kernel::bindings::define(m);
  m.def("source_digest", [] { return SOURCE_DIGEST; });
}
