#pragma once

// Each request is answered by a process of its own, which can open no file and has bounded time and memory.
// So the bounds hold for parsing and printing too, and no program can stop the server.

#include <semaphore>

#include "cli/options.h"
#include "cli/serve/http_server.h"

namespace lazuli {

class Workers {
 public:
  // Waits for its turn, starts `lazuli serve --answer`, and gives it the request.
  HttpResponse answer(const std::string& request);

 private:
  std::counting_semaphore<> vacancies_{2};
};

// That process: it reads standard input, and writes standard output.
ExitStatus work_on_one_request();

}  // namespace lazuli
