// A libFuzzer target for the readers of untrusted files; tests/sanitize builds and runs it.
// Beyond memory errors, it checks that splitting a capture into pieces changes nothing.
#include <cstdlib>
#include <fgnfast/io/capture_reader.hpp>
#include <fgnfast/io/number_text.hpp>
#include <tuple>

namespace {

auto read_capture(std::string_view file, std::size_t piece) {
  fgnfast::CaptureReader reader;
  fgnfast::CaptureReader::Packets packets;
  std::string error;
  try {
    for (std::size_t first = 0; first < file.size(); first += piece) {
      const std::string_view part = file.substr(first, piece);
      const std::vector<char> exact(part.begin(), part.end());  // so that an overrun is seen
      reader.feed({exact.data(), exact.size()}, packets);
    }
  } catch (const std::invalid_argument& damage) {
    error = damage.what();
  }
  return std::make_tuple(packets.nanoseconds, packets.sizes, reader.untimed_bytes(),
                         error.empty() ? reader.unfinished_bytes() : 0, error);
}

void read_table(std::string_view text, char separator) {
  fgnfast::detail::FieldSplitter splitter(separator);
  while (!text.empty()) {
    for (const std::string_view field : splitter.split(fgnfast::detail::take_line(text))) {
      const auto seconds = fgnfast::detail::plain_number(field, ',');
      const auto nanoseconds = fgnfast::detail::plain_nanoseconds(field, ',');
      if (seconds && nanoseconds &&
          std::abs(*seconds - static_cast<double>(*nanoseconds) / 1e9) > 1e-5)
        std::abort();
      const auto from_milliseconds = fgnfast::detail::plain_nanoseconds(field, ',', 1000000);
      if (nanoseconds &&
          (!from_milliseconds || std::abs(*from_milliseconds - *nanoseconds / 1000) > 1))
        std::abort();
    }
  }
}

}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  const std::string_view file(data, size);
  if (read_capture(file, size) != read_capture(file, 1 + size % 37)) std::abort();
  if (!fgnfast::CaptureReader::recognises(file)) read_table(file, "; \v\t"[size % 4]);
  return 0;
}
