# Writes OUTPUT, a C++ file that defines k2ga::dashboard::Assets() with the FILES.
set(entries "")
foreach(file ${FILES})
  get_filename_component(name ${file} NAME)
  file(READ ${file} text)
  string(APPEND entries "{\"${name}\", R\"k2ga(${text})k2ga\"},\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"client/dashboard/assets.h\"
const std::map<std::string, std::string_view>& k2ga::dashboard::Assets() {
  static const std::map<std::string, std::string_view> assets{${entries}};
  return assets;
}
")
