#pragma once

namespace lazuli::ocl {

// For a range-based `for`. Clang 14 cannot instantiate libstdc++'s std::views::reverse.
template <typename Container>
auto backwards(Container& container) {
  struct Range {
    Container* container;
    auto begin() const { return container->rbegin(); }
    auto end() const { return container->rend(); }
  };
  return Range{&container};
}

}  // namespace lazuli::ocl
