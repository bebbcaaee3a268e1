#include "models/media/text_or_binary.hpp"

#include <algorithm>
#include <set>

#include "models/base/input_error.hpp"
#include "models/media/input_file.hpp"

namespace scope88 {
namespace {

// A few bytes of code are often all printable: 3E 2A 76 is ">*v".
constexpr std::size_t ShortestText = 16;
// CP/M leaves up to a sector of anything after a text's Ctrl-Z.
constexpr std::size_t Sector = 128;

template <typename Test>
std::size_t count_of(std::string_view text, Test test) {
  return static_cast<std::size_t>(std::count_if(text.begin(), text.end(), test));
}

std::size_t count_among(std::string_view text, std::string_view letters) {
  return count_of(text,
                  [&](char letter) { return letters.find(letter) != std::string_view::npos; });
}

}  // namespace

Content content_of(std::string_view bytes) {
  const std::string text = decode_text(bytes);
  const std::size_t end_mark = std::min(bytes.find('\x1A'), bytes.size());
  const std::size_t controls = count_of(text, [](unsigned char letter) { return letter < ' '; });
  const std::size_t foreign = count_of(text, [](unsigned char letter) { return letter > '~'; });
  if (bytes.size() - end_mark > Sector || controls > count_among(text, "\t\n\f") ||
      foreign * 5 > text.size())
    return Content::Binary;

  const std::size_t blanks = count_among(text, " \t\n");
  const std::size_t digits = count_among(text, "0123456789abcdefABCDEF");
  const std::size_t numeric = digits + count_among(text, ",:$xXhH@");
  // A blank ROM, or a screen of one character, is no text.
  const bool varied = std::set<char>(text.begin(), text.end()).size() > 2;
  if (!varied || digits + blanks < 2) return Content::Binary;
  if (digits >= 6 && numeric + blanks == text.size()) return Content::Listing;
  const bool whole_line = text.size() > 4 && (bytes.back() == '\n' || bytes.back() == '\r');
  if (!whole_line && (text.size() < ShortestText || blanks == 0)) return Content::Binary;
  return numeric * 5 > (text.size() - blanks) * 3 ? Content::Listing : Content::Text;
}

void require_binary(std::string_view bytes, const std::string& path) {
  const Content content = content_of(bytes);
  if (content == Content::Binary) return;
  throw InputError(path, std::string("it is text, and neither Intel HEX nor S-records") +
                             (content == Content::Listing
                                  ? "; if it is a hex dump, xxd -r or srec_cat makes a binary of it"
                                  : "; it starts " + in_quotes(trimmed(decode_text(bytes)))));
}

}  // namespace scope88
