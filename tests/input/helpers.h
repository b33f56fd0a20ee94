#pragma once

#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <functional>
#include <string>
#include <vector>

#include "slabwise/errors.h"
#include "slabwise/input/parameters.h"

namespace slabwise {

using Strings = std::vector<std::string>;

/// A subsection whose first entry is on line 2.
inline std::string section(const std::string& name, const Strings& entries) {
  std::string text = "subsection " + name + "\n";
  for (const std::string& entry : entries)
    text += "  set " + entry + "\n";
  return text + "end\n";
}

/// Passes if `work` throws an InputError whose message holds all of `parts`.
inline testing::AssertionResult refused(const std::function<void()>& work, const Strings& parts) {
  try {
    work();
  } catch (const InputError& error) {
    for (const std::string& part : parts)
      if (std::string(error.what()).find(part) == std::string::npos)
        return testing::AssertionFailure() << "'" << part << "' is not in: " << error.what();
    return testing::AssertionSuccess();
  }
  return testing::AssertionFailure() << "the input was accepted";
}

inline testing::AssertionResult refused(const std::string& text, const Strings& parts) {
  return refused([&] { parse_problem(text); }, parts);
}

inline testing::AssertionResult refused_settings(const Strings& settings, const Strings& parts) {
  return refused([&] { parse_problem("", settings); }, parts);
}

/// A temporary directory of this process.
struct Folder {
  std::filesystem::path path = std::filesystem::canonical(std::filesystem::temp_directory_path()) /
                               ("slabwise-input-" + std::to_string(getpid()));

  Folder() = default;
  Folder(const Folder&) = delete;
  ~Folder() { std::filesystem::remove_all(path); }

  std::string write(const std::string& name, const std::string& bytes) const {
    std::filesystem::create_directories((path / name).parent_path());
    std::ofstream(path / name, std::ios::binary) << bytes;
    return path / name;
  }
};

}  // namespace slabwise
