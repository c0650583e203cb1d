#include "engine/modules/fault.h"

namespace lazuli {

std::string outside_the_language(const std::string& things) {
  return things + " outside the functional language that Lazuli runs";
}

}  // namespace lazuli
