#pragma once

#include <vector>

#include "ocl/model/metamodel.h"
#include "ocl/model/use/declarations.h"

namespace lazuli::model {

// Turns USE's associations into classes of links, and their ends into roles. It throws ReadError.
class Associations {
 public:
  explicit Associations(Metamodel& metamodel) : metamodel_(metamodel) {}

  // `classes` has the class at each end. The declaration must outlive this.
  void add(ClassifierId association, const ClassDeclaration& declared,
           const std::vector<ClassifierId>& classes);

  // Follows `subsets`, `redefines` and inheritance between association classes, once all are added.
  void relate();

 private:
  void add_roles(ClassifierId association, const ClassDeclaration& declared, std::size_t from);
  void inherit_ends(ClassifierId association, const ClassDeclaration& declared);
  void relate_end(FeatureId end, const Name& name, bool redefines);
  FeatureId find_general_end(FeatureId end, const Name& name) const;
  void include(FeatureId general_end, FeatureId special_end);
  void include_if_narrower(FeatureId wide, FeatureId narrow);
  void include_by_position(const std::vector<FeatureId>& general, const std::vector<FeatureId>& special);
  FeatureId other_end(FeatureId end) const;
  std::vector<ClassifierId> ancestors_of(ClassifierId type) const;
  bool inherits(ClassifierId type, ClassifierId from) const;

  Metamodel& metamodel_;
  std::vector<std::pair<ClassifierId, const ClassDeclaration*>> declared_;
  std::vector<FeatureId> roles_;
};

}  // namespace lazuli::model
