// Programs and ROMs, as Intel HEX, S-records or raw binary. All of these throw InputError.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/media/input_file.hpp"
#include "models/media/intel_hex.hpp"

namespace scope88 {

constexpr std::size_t LargestProgramFile = 4 * Mebibyte;

// The bytes of Intel HEX or S-records, or nothing if it is neither.
std::optional<MemoryImage> parse_addressed(std::string_view bytes, const std::string& path,
                                           Checksums checksums = Checksums::Require);

// FILE or FILE@ADDR.
struct ProgramName {
  std::string path;
  std::optional<std::uint16_t> address;
};

ProgramName parse_program_name(const std::string& argument);
// Whether it is a tape. A file that is given an address is one only if its extension says so, and
// is then refused.
bool names_tape(const ProgramName& name);

// A binary needs `address`. A HEX file, given one, is moved so that its lowest byte lands there.
MemoryImage read_program(const std::string& path, std::optional<std::uint16_t> address,
                         Checksums checksums);

using RomImage = std::vector<std::uint8_t>;

struct RomPlace {
  std::uint16_t address;
  std::size_t size;
};

// The `size` bytes of a ROM that will answer at `address`; what the file leaves out is FF. A HEX
// file may be addressed from there, from 0, or from the socket's place before relocation.
RomImage read_rom(const std::string& path, std::uint16_t address, std::size_t size,
                  Checksums checksums);

// The same for a file that starts in the first of `sockets` and may run on. Those that it does not
// reach get an empty image.
std::vector<RomImage> read_roms(const std::string& path, const std::vector<RomPlace>& sockets,
                                Checksums checksums);

// The same for a chip whose address is not known. A HEX file may be addressed from any multiple of
// `size`.
RomImage read_chip_image(const std::string& path, std::size_t size);

struct KnownRom {
  std::string name;
  std::string defect;  // empty for a good copy
};

std::optional<KnownRom> identify_rom(const std::vector<std::uint8_t>& contents);

}  // namespace scope88
