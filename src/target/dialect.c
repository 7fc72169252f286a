#include "target/dialect.h"

#include "write/absent.h"

void check_dialect(const Outline *outline) {
  const Language *language = outline->job->language;
  for (int i = 0; i < outline->ports.count && language->lacks_type; i++) {
    Port port = outline->ports.items[i];
    const char *what = language->lacks_type(element_or_self(port.type));
    if (what) report_absent(outline->job->context, port.global->location, language, what);
  }
}
