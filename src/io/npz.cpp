// Reads NumPy's .npz, a zip archive of .npy files, and the sparse matrices that SciPy keeps in one.
#include <algorithm>

#include "io/members.hpp"
#include "io/npy.hpp"
#include "io/readers.hpp"
#include "io/scattered.hpp"
#include "io/zip.hpp"

namespace sunzi::detail {
namespace {

using std::size_t;

/// Enough for the header of any array that is read.
constexpr size_t npy_start = 4096;

Exacts read_array(Zip& archive, const std::string& name) {
  const Source part = archive.read(name + ".npy");
  if (!is_npy(part.text)) part.refuse("an array in the archive is no .npy file; save it again");
  return read_npy(part);
}

Exacts read_sparse(const Source& source, Zip& archive) {
  const Source format = archive.read("format.npy");
  std::string kind(format.text.substr(format.text.rfind('\n') + 1));
  std::erase(kind, '\0');
  if (!is_among(kind, "csr csc coo"))
    source.refuse("only the sparse formats csr, csc and coo are read; save the matrix's tocsr()");
  const auto damaged = [&] {
    source.refuse("the sparse matrix's indices do not fit it; save it again, with two dimensions");
  };
  const RationalMatrix shape = read_array(archive, "shape").take();
  const auto sides = entries_of(shape);
  const auto side = [&](size_t i) {
    return sides.size() == 2 ? index_of(sides[i], size_t{1} << 48U) : std::nullopt;
  };
  const auto rows = side(0);
  const auto columns = side(1);
  if (!rows || !columns) damaged();
  const Exacts values = read_array(archive, "data");
  const RationalMatrix first = read_array(archive, kind == "coo" ? "row" : "indptr").take();
  const RationalMatrix second = read_array(archive, kind == "coo" ? "col" : "indices").take();
  Scattered a(rows.value_or(0), columns.value_or(0), values.parts());
  if (kind != "coo") {
    if (!a.add_compressed(kind == "csr", entries_of(first), entries_of(second), values)) damaged();
    return a.take();
  }
  const size_t count = entries_of(values.part(0)).size();
  if (entries_of(first).size() != count || entries_of(second).size() != count) damaged();
  for (size_t e = 0; e < count; ++e) {
    const auto i = index_of(entries_of(first)[e], a.rows());
    const auto j = index_of(entries_of(second)[e], a.columns());
    i&& j ? a.add_from(*i, *j, values, e) : damaged();
  }
  return a.take();
}

}  // namespace

Exacts read_npz(const Source& source, const ReadOptions& options, Zip& archive) {
  const bool sparse =
      archive.has("format.npy") && archive.has("shape.npy") && archive.has("data.npy");
  if (sparse && !source.member) return read_sparse(source, archive);
  std::vector<Member> members;
  for (const std::string& name : archive.names()) {
    if (!name.ends_with(".npy")) continue;
    members.push_back(
        {name.substr(0, name.size() - 4), npy_obstacle(archive.read(name, npy_start))});
  }
  return read_array(archive, members[choose_member(source, options, members, "array")].name);
}

}  // namespace sunzi::detail
