# cmake -DROOT=dir -DFILES=a,b,name=/path -DOUTPUT=file.cpp -P embed.cmake
# Writes the definition of embedded_files().
string(REPLACE "," ";" FILES "${FILES}")
set(entries "")
foreach(name IN LISTS FILES)
  set(path "${ROOT}/${name}")
  if(name MATCHES "^([^=]+)=(.+)$")
    set(name ${CMAKE_MATCH_1})
    set(path ${CMAKE_MATCH_2})
  endif()
  file(READ "${path}" text)
  string(REPLACE "../" "" name "${name}")
  string(APPEND entries "      {\"${name}\", R\"embedded(${text})embedded\"},\n")
  # A page's Content-Security-Policy names each of its scripts by this.
  if(name MATCHES "[.]js$")
    string(SHA256 digest "${text}")
    string(APPEND entries "      {\"${name}.sha256\", \"${digest}\"},\n")
  endif()
endforeach()
file(WRITE "${OUTPUT}" "#include \"models/base/embedded.hpp\"

const std::map<std::string_view, std::string_view>& scope88::embedded_files() {
  static const std::map<std::string_view, std::string_view> files = {
${entries}  };
  return files;
}
")
