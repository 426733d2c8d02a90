// XML as a stream of events, through Expat.
#pragma once

#include <functional>

#include "io/source.hpp"

namespace sunzi::detail {

/// Names have no prefix.
class XmlElement {
 public:
  XmlElement(std::string_view element, const char** attributes)
      : name(element), attributes_(attributes) {}

  /// Empty if it has no such attribute.
  [[nodiscard]] std::string_view operator[](std::string_view attribute) const;

  std::string_view name;

 private:
  const char** attributes_;
};

/// `end` gets the text since the last start or end. Either may be empty, or throw. A document with
/// entities of its own is refused.
void read_xml(const Source& source, const std::function<void(const XmlElement&)>& start,
              const std::function<void(std::string_view name, std::string_view text)>& end = {});

}  // namespace sunzi::detail
