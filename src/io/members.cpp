#include "io/members.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "convert/decimal.hpp"

namespace sunzi::detail {
namespace {

std::string listed(std::span<const Member> members, const Member* except) {
  constexpr std::size_t most = 40;
  std::vector<std::string> words;
  for (const Member& member : members) {
    if (&member == except) continue;
    if (words.size() == most) return fmt::format("{} and more", fmt::join(words, ", "));
    words.push_back(detail::quoted(member.name) +
                    (member.obstacle.empty() ? "" : " (" + member.obstacle + ")"));
  }
  return fmt::format("{}", fmt::join(words, ", "));
}

}  // namespace

std::size_t choose_member(const Source& source, const ReadOptions& options,
                          std::span<const Member> members, std::string_view kind) {
  if (members.empty()) source.refuse(fmt::format("holds no {}; save a matrix in it", kind));
  const auto is_matrix = [](const Member& member) { return member.obstacle.empty(); };
  const auto found = source.member ? std::ranges::find(members, *source.member, &Member::name)
                                   : std::ranges::find_if(members, is_matrix);
  const std::string all = listed(members, nullptr);
  if (found == members.end()) {
    source.refuse(
        source.member
            ? fmt::format("has no {} {}; name one of {}", kind, detail::quoted(*source.member), all)
            : fmt::format("holds no matrix, only {}; save the matrix by itself", all));
  }
  if (!source.member && std::ranges::count_if(members, is_matrix) > 1) {
    const std::string file = source.name == standard_input ? "/dev/stdin" : source.name;
    source.refuse(fmt::format("holds {}; name the {} to read, as in {}", all, kind,
                              shell_word(file + ":" + found->name)));
  }
  if (!found->obstacle.empty())
    source.refuse(fmt::format("{} is {}; save a matrix of two dimensions",
                              detail::quoted(found->name), found->obstacle));
  if (!source.member && members.size() > 1)
    tell(source, options,
         fmt::format("read {}, and skipped {}", detail::quoted(found->name),
                     listed(members, &*found)));
  return static_cast<std::size_t>(found - members.begin());
}

}  // namespace sunzi::detail
