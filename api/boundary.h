#pragma once

// Options on their way in from the public interface, and errors on their way out.

#include <new>

#include "engine/modules/fault.h"
#include "include/lazuli/error.h"
#include "include/lazuli/options.h"
#include "ocl/syntax/refusal.h"
#include "strategies/rewriter.h"

namespace lazuli::api {

// The options must outlive whatever is made with the result.
RewriterOptions rewriter_options(const Options& options);

Error error_of(const Diagnostic& diagnostic, Error::Kind kind = Error::Kind::Input);
Error error_of(const LimitReached& limit);

// Passes the warnings on, and throws all the errors as one.
void deliver(Diagnostics& diagnostics, const Options& options);

// Decodes a caller's text as a file's would be.
SourcePtr source_of(const std::string& name, std::string_view text, const Options& options);

// Runs some work, and turns the engine's own exceptions into Errors.
template <typename Work>
auto guarded(const Work& work) {
  try {
    return work();
  } catch (const LimitReached& limit) {
    throw error_of(limit);
  } catch (const Fault& fault) {
    throw error_of(fault.diagnostic());
  } catch (const ocl::Refusal& refusal) {
    throw error_of(refusal.diagnostic());
  } catch (const std::bad_alloc&) {
    throw Error(Error::Kind::Limit, "the system has no more memory to give");
  }
}

}  // namespace lazuli::api
