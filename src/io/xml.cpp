#include "io/xml.hpp"

#include <expat.h>

#include <exception>
#include <memory>

namespace sunzi::detail {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.rfind(':') + 1); }

/// No exception may pass through Expat.
struct XmlEvents {
  template <class Step>
  static void guarded(void* data, const Step& step) {
    XmlEvents& events = *static_cast<XmlEvents*>(data);
    try {
      if (!events.failure) step(events);
    } catch (...) {
      events.failure = std::current_exception();
      XML_StopParser(events.parser, XML_FALSE);
    }
  }

  XML_Parser parser;
  const std::function<void(const XmlElement&)>& start;
  const std::function<void(std::string_view, std::string_view)>& end;
  std::string text{};
  std::exception_ptr failure{};
};

}  // namespace

std::string_view XmlElement::operator[](std::string_view attribute) const {
  for (const char** pair = attributes_; *pair != nullptr; pair += 2) {
    if (without_prefix(*pair) == attribute) return pair[1];
  }
  return {};
}

void read_xml(const Source& source, const std::function<void(const XmlElement&)>& start,
              const std::function<void(std::string_view, std::string_view)>& end) {
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr),
                                                                       XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  XmlEvents all{parser.get(), start, end};
  XML_SetUserData(parser.get(), &all);
  XML_SetStartElementHandler(parser.get(),
                             [](void* data, const char* name, const char** attributes) {
                               XmlEvents::guarded(data, [&](XmlEvents& events) {
                                 events.text.clear();
                                 if (events.start) events.start({without_prefix(name), attributes});
                               });
                             });
  XML_SetEndElementHandler(parser.get(), [](void* data, const char* name) {
    XmlEvents::guarded(data, [&](XmlEvents& events) {
      if (events.end) events.end(without_prefix(name), events.text);
      events.text.clear();
    });
  });
  XML_SetCharacterDataHandler(parser.get(), [](void* data, const char* text, int length) {
    XmlEvents::guarded(data, [&](XmlEvents& events) {
      events.text.append(text, static_cast<std::size_t>(length));
    });
  });
  XML_SetStartDoctypeDeclHandler(parser.get(),
                                 [](void* data, const char*, const char*, const char*, int) {
                                   XML_StopParser(static_cast<XmlEvents*>(data)->parser, XML_FALSE);
                                 });
  std::string_view rest = source.text;
  do {
    const std::string_view piece = rest.substr(0, std::size_t{1} << 20U);
    rest.remove_prefix(piece.size());
    const auto status =
        XML_Parse(parser.get(), piece.data(), static_cast<int>(piece.size()), rest.empty() ? 1 : 0);
    if (all.failure) std::rethrow_exception(all.failure);
    if (status != XML_STATUS_OK) source.refuse("the workbook's XML is damaged; save it again");
  } while (!rest.empty());
}

}  // namespace sunzi::detail
