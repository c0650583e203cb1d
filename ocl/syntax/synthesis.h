#pragma once

// Makes expressions that nobody wrote. Messages about them point at `span`.

#include "ocl/syntax/tree.h"

namespace lazuli::ocl {

// `source.path`, or without a source just the name.
inline std::shared_ptr<Syntax> feature_of(SyntaxPtr source, const std::vector<std::string>& path,
                                          const Span& span) {
  return std::make_shared<Syntax>(Syntax{.form = Syntax::Form::Feature,
                                         .span = span,
                                         .focus = span,
                                         .text = path.back(),
                                         .path = path,
                                         .source = std::move(source)});
}

// `source->name()`
inline std::shared_ptr<Syntax> arrow_call(SyntaxPtr source, const std::string& name, const Span& span) {
  std::shared_ptr<Syntax> call = feature_of(std::move(source), {name}, span);
  call->arrow = call->called = true;
  return call;
}

}  // namespace lazuli::ocl
