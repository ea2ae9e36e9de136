// The functions that the static site calls, once they are compiled to WebAssembly. They give the server's
// answers without the server, and web/site/worker.js is their caller. Only scripts/build-site compiles this
// file. The ordinary build declares it so that the linter can see it.
#include "tools/explain/web/page_data.hpp"

namespace {

std::string request;
std::string answer;

}  // namespace

extern "C" {

/// Returns the place where the caller is to write a request of `size` bytes.
char* request_buffer(std::size_t size) {
  request.resize(size);
  return request.data();
}

/// Returns false if the answer is an error's message.
bool handle_request(const char* path) {
  try {
    answer = dowse::explain::answer_request(path, request);
    return true;
  } catch (const std::exception& error) {
    answer = error.what();
    return false;
  }
}

const char* answer_data() {
  return answer.data();
}

std::size_t answer_size() {
  return answer.size();
}

}  // extern "C"
