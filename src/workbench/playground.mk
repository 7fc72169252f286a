# `make playground` builds one page that holds the compiler, an editor and the preview.
# It comes after npm.mk, whose files it bundles.

PLAYGROUND := $(BUILD)/playground.html
PLAYGROUND_PARTS := $(BUILD)/playground
PLAYGROUND_SOURCES := $(wildcard src/workbench/playground/*.* src/workbench/playground/tools/*.js) \
  src/workbench/preview/session.js
PLAYGROUND_MANUAL := docs/gallery.md \
  $(wildcard docs/examples/*.warp docs/examples/*.vert docs/images/*.png)

.PHONY: playground
playground: $(PLAYGROUND)
	@echo "Open $< in a browser."

$(PLAYGROUND): $(PLAYGROUND_SOURCES) $(PLAYGROUND_MANUAL) $(addprefix $(PLAYGROUND_PARTS)/,tables.json frame.html) \
  $(NPM_FILES) $(NPM_LICENCES) $(SOURCE_PACKAGES)
	node src/workbench/playground/tools/build.js $(NPM) $(PLAYGROUND_PARTS) $@

$(PLAYGROUND_PARTS)/tables.json: src/workbench/playground/tools/tables.c $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $(ALL_LDFLAGS) $^ $(LIBRARY_LIBS) -o $(@D)/tables
	$(@D)/tables >$@

# The frame shows only the warps that it is sent.
$(PLAYGROUND_PARTS)/frame.html: $(WARPC) src/workbench/playground.mk
	@mkdir -p $(@D)
	$(WARPC) -e 'vec3(0)' -o $@

$(NPM_TARBALL): $(NPM)/playground.html

$(NPM)/playground.html: $(PLAYGROUND)
	$(copy)
