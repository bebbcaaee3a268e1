#include "models/media/program_file.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "models/base/input_error.hpp"
#include "models/base/quantities.hpp"
#include "models/base/warnings.hpp"
#include "models/media/piped_input.hpp"
#include "models/media/s_records.hpp"
#include "models/media/tape/tape_file.hpp"
#include "models/media/text_or_binary.hpp"

namespace scope88 {
namespace {

MemoryImage image_of_binary(const std::string& path, std::string_view bytes) {
  if (bytes.empty()) throw InputError(path, "the file is empty");
  if (bytes.size() > AddressSpace) {
    throw InputError(path, fmt::format("{} bytes will not fit in 64K", bytes.size()));
  }
  MemoryImage image;
  std::uint16_t address = 0;
  for (const char value : bytes) image[address++] = static_cast<std::uint8_t>(value);
  return image;
}

// Where the lowest of an image's sockets starts, among the file's own addresses.
std::optional<std::size_t> origin_of(const MemoryImage& image, const RomPlace& socket) {
  const std::size_t origin = image.begin()->first / socket.size * socket.size;
  const bool fits = origin == socket.address || origin == 0 || origin == socket.address % 0x1000U;
  return fits ? std::optional(origin) : std::nullopt;
}

std::vector<RomImage> spread_binary(std::string_view bytes, const std::string& path,
                                    const std::vector<RomPlace>& sockets) {
  if (bytes.empty()) throw InputError(path, "the file is empty");
  require_binary(bytes, path);
  std::vector<RomImage> images;
  std::size_t room = 0;
  for (const RomPlace& socket : sockets) {
    const std::string_view part = bytes.substr(std::min(room, bytes.size()), socket.size);
    RomImage& image = images.emplace_back(part.begin(), part.end());
    if (!part.empty()) image.resize(socket.size, 0xFF);
    room += socket.size;
  }
  if (bytes.size() <= room) return images;
  throw InputError(
      path, sockets.size() == 1
                ? fmt::format("{} bytes will not fit a socket of {}", bytes.size(), room)
                : fmt::format("{} bytes will not fit; this socket and those after it hold {}",
                              bytes.size(), room));
}

std::vector<RomImage> spread_records(const MemoryImage& image, const std::string& path,
                                     const std::vector<RomPlace>& sockets) {
  const std::optional<std::size_t> origin = origin_of(image, sockets.front());
  std::vector<RomImage> images(sockets.size());
  for (const auto& [at, value] : image) {
    const std::size_t address = at - origin.value_or(0) + sockets.front().address;
    const auto socket = std::find_if(sockets.begin(), sockets.end(), [&](const RomPlace& place) {
      return address - place.address < place.size;
    });
    if (!origin || socket == sockets.end()) {
      throw InputError(
          path, fmt::format("it holds {:04X}-{:04X}, but this socket is {:04X}-{:04X}{}",
                            image.begin()->first, image.rbegin()->first, sockets.front().address,
                            sockets.front().address + sockets.front().size - 1,
                            origin ? fmt::format(", and none after it has {:04X}", address) : ""));
    }
    RomImage& rom = images[static_cast<std::size_t>(socket - sockets.begin())];
    rom.resize(socket->size, 0xFF);
    rom[address - socket->address] = value;
  }
  return images;
}

}  // namespace

std::optional<MemoryImage> parse_addressed(std::string_view bytes, const std::string& path,
                                           Checksums checksums) {
  if (looks_like_intel_hex(bytes)) return parse_intel_hex(bytes, path, checksums);
  // A paper tape may have parity in bit 7.
  std::string stripped(bytes);
  for (char& letter : stripped) letter &= 0x7F;
  if (looks_like_intel_hex(stripped)) return parse_intel_hex(stripped, path, checksums);
  const std::set<std::string> motorola = {"s19", "s28", "s37", "srec", "mot"};
  const std::string extension = extension_of(path);
  if (looks_like_s_records(bytes) ||
      (motorola.count(extension) != 0 && content_of(bytes) != Content::Binary))
    return parse_s_records(bytes, path, checksums);
  if (extension == "hex" || extension == "ihx") return parse_intel_hex(bytes, path, checksums);
  return std::nullopt;
}

ProgramName parse_program_name(const std::string& argument) {
  const std::size_t at = argument.rfind('@');
  std::error_code ignored;
  if (at == std::string::npos || std::filesystem::exists(argument, ignored)) return {argument, {}};
  return {argument.substr(0, at),
          at_place(argument, [&] { return parse_address(argument.substr(at + 1)); })};
}

bool names_tape(const ProgramName& name) {
  const bool by_name = tape_kind_named(extension_of(name.path)).has_value();
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(name.path, ignored) && !is_pipe(name.path)) return by_name;
  if (name.address && by_name) throw InputError(name.path, "a tape carries its own addresses");
  return !name.address && tape_kind_of(name.path).has_value();
}

MemoryImage read_program(const std::string& path, std::optional<std::uint16_t> address,
                         Checksums checksums) {
  const std::string bytes = read_file(path, LargestProgramFile);
  const std::optional<MemoryImage> addressed = parse_addressed(bytes, path, checksums);
  // Plain text may be meant for the screen, or for a program to read.
  const Content content = addressed ? Content::Binary : content_of(bytes);
  const bool one_line = bytes.find_first_of("\r\n") == std::string::npos;
  if (address && (content == Content::Text || (content == Content::Listing && one_line))) {
    warn_about(path, "it is text, and its characters are loaded as they are");
  } else if (!addressed) {
    require_binary(bytes, path);
  }
  MemoryImage image = addressed ? *addressed : image_of_binary(path, bytes);
  if (!address) {
    if (!addressed)
      throw InputError(path, "a binary file has no addresses; give one, as in FILE@2000");
    return image;
  }

  const int shift = *address - image.begin()->first;
  if (image.rbegin()->first + shift > 0xFFFF) {
    throw InputError(path, fmt::format("loaded at {:04X}, it would run past FFFF", *address));
  }
  MemoryImage moved;
  for (const auto& [at, value] : image) moved[static_cast<std::uint16_t>(at + shift)] = value;
  return moved;
}

std::vector<RomImage> read_roms(const std::string& path, const std::vector<RomPlace>& sockets,
                                Checksums checksums) {
  const std::string bytes = read_file(path, LargestProgramFile);
  const std::optional<MemoryImage> image = parse_addressed(bytes, path, checksums);
  return image ? spread_records(*image, path, sockets) : spread_binary(bytes, path, sockets);
}

RomImage read_rom(const std::string& path, std::uint16_t address, std::size_t size,
                  Checksums checksums) {
  return read_roms(path, {{address, size}}, checksums).front();
}

RomImage read_chip_image(const std::string& path, std::size_t size) {
  const std::string bytes = read_file(path, LargestProgramFile);
  if (const std::optional<MemoryImage> image = parse_addressed(bytes, path)) {
    const auto origin = static_cast<std::uint16_t>(image->begin()->first / size * size);
    return spread_records(*image, path, {{origin, size}}).front();
  }
  if (bytes.size() > size && content_of(bytes) == Content::Binary)
    throw InputError(path, fmt::format("{} bytes will not fit a chip of {}", bytes.size(), size));
  return spread_binary(bytes, path, {{0, size}}).front();
}

std::optional<KnownRom> identify_rom(const std::vector<std::uint8_t>& contents) {
  switch (crc32_z(0, contents.data(), contents.size())) {
    case 0x0BAA1A4C: return KnownRom{"PolyMorphic Monitor 4.0", ""};
    case 0x0F634783:
      return KnownRom{"PolyMorphic Monitor 4.0",
                      "this copy has two bad bytes: 00CF is 0B for 2B, and 0322 is 03 for 23"};
    case 0x8D13EC56: return KnownRom{"Polex 3.11", ""};
    case 0x093AFB79: return KnownRom{"Heath MTR-88", ""};
    case 0xBEC4982E:
      return KnownRom{"Heath MTR-88, less the two test programs that its manual does not list", ""};
    default: return std::nullopt;
  }
}

}  // namespace scope88
