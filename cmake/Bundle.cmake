# Run as a script in the project's root: writes the C++ file OUTPUT, which
# defines the table of driver/Bundle.h with the text of each of FILES.

list(SORT FILES)
set(rows "")
foreach(path IN LISTS FILES)
  file(READ "${path}" text)
  string(APPEND rows "    {\"${path}\"sv, R\"bundled(${text})bundled\"sv},\n")
endforeach()

file(WRITE "${OUTPUT}" "#include \"driver/Bundle.h\"

using namespace std::string_view_literals;

std::span<const subsume::driver::BundledFile> subsume::driver::bundledFiles() {
  static constexpr BundledFile files[] = {
${rows}  };
  return files;
}
")
