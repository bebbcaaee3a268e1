#include "models/media/text_or_binary.hpp"

#include <algorithm>
#include <set>

#include "models/base/input_error.hpp"
#include "models/base/warnings.hpp"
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
  const std::string_view unpadded =
      bytes.substr(0, bytes.find_last_not_of(std::string_view("\0\x1A", 2)) + 1);
  if (unpadded.size() - std::min(unpadded.find('\x1A'), unpadded.size()) > Sector)
    return Content::Binary;
  std::string text = decode_text(bytes);
  // A paper tape pads its lines with NUL and rubout.
  const bool lines = count_among(text, "\n") > 1;
  const auto pads = [&](char letter) { return lines && (letter == '\0' || letter == '\x7F'); };
  text.erase(std::remove_if(text.begin(), text.end(), pads), text.end());

  const std::size_t blanks = count_among(text, " \t\n\f");
  const std::size_t digits = count_among(text, "0123456789abcdefABCDEF");
  const std::size_t numeric = digits + count_among(text, ",:$xXhH@");
  const bool listing = numeric * 5 > (text.size() - blanks) * 3;
  // Only a listing is so plainly text that a few bytes of anything else do not matter. 0xEF starts
  // the U+FFFD that stands for a byte that is not UTF-8.
  const std::size_t controls =
      count_of(text, [](unsigned char letter) { return letter <= ' '; }) - blanks;
  const std::size_t foreign = count_among(text, "\xEF\x7F");
  if (controls * (listing ? 12 : 200) > text.size() || foreign * 12 > text.size())
    return Content::Binary;

  // A blank ROM, or a screen of one character, is no text.
  const std::size_t kinds = std::set<char>(text.begin(), text.end()).size();
  if (kinds <= 2 || digits + blanks < 2) return Content::Binary;
  if (digits >= 6 && numeric + blanks == text.size()) return Content::Listing;
  const bool whole_line = text.size() > 4 && (bytes.back() == '\n' || bytes.back() == '\r');
  if (!whole_line && (text.size() < ShortestText || (blanks == 0 && kinds < ShortestText)))
    return Content::Binary;
  return listing ? Content::Listing : Content::Text;
}

void require_binary(std::string_view bytes, const std::string& path) {
  const Content content = content_of(bytes);
  const bool packed = starts_with(bytes, "\x1F\x8B\x08") || starts_with(bytes, "PK\3\4");
  if (content == Content::Binary && !packed) return;
  const std::string cause =
      packed ? "it is compressed" : "it is text, and neither Intel HEX nor S-records";
  if (extension_of(path) == "bin") return warn_about(path, cause + ", but is taken as it is");
  throw InputError(path, cause + (packed ? "; unpack it first"
                                  : content == Content::Listing
                                      ? "; xxd -r or srec_cat makes a binary of a hex dump. To "
                                        "load the characters themselves, name it .bin"
                                      : "; it starts " + in_quotes(trimmed(decode_text(bytes)))));
}

}  // namespace scope88
