// Writes a matrix whose rows come a few at a time.
#pragma once

#include "convert/rational.hpp"
#include "io/output_file.hpp"
#include "io/write.hpp"

namespace sunzi::detail {

/// Tables and .npy files take constant memory. The other kinds are kept until `finish`.
class RowWriter {
 public:
  /// Writes to `file`, or to `otherwise` if that is null.
  RowWriter(FileFormat format, std::size_t digits, OutputFile* file, ByteSink otherwise);

  void write(RationalMatrix rows);
  void finish();

 private:
  FileFormat format_;
  std::size_t digits_;
  OutputFile* file_;
  ByteSink sink_;
  bool patched_;  // a .npy header, which gets the number of rows at the end
  bool whole_;
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<Exact> kept_;
};

}  // namespace sunzi::detail
