#pragma once

#include "engine/modules/block.h"

namespace lazuli {

// The signature that some blocks declare together, with an instance of each polymorphic operator for every
// kind, and a test for every sort. Declarations that disagree are reported, and the earlier one prevails.
// An identity that is still unparsed stays empty.
Signature build_signature(const Blocks& blocks, SortOrder sorts, Diagnostics& diagnostics);

// The statements of the blocks in the order in which Maude tries them: the last block's, which are the
// module's own, and then those of its imports.
std::vector<std::shared_ptr<const Statement>> link_statements(const Blocks& blocks,
                                                              const Signature& signature);

// Whether the declaration only names the sort of some literals, as with `metadata "literal zero"`.
bool names_literals(const OperatorDeclaration& declaration);

}  // namespace lazuli
