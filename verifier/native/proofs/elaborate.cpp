#include "proofs/elaborate.hpp"

#include "kernel.hpp"

namespace kernel {

std::string elaborate(const std::vector<std::vector<int>>& clauses, const std::string& drup,
                      const Poll& poll) {
  return Elaborator(clauses, poll).to_lrat(drup);
}

}  // namespace kernel
