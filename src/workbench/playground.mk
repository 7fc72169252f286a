# `make playground` builds one page that holds the compiler, an editor and the preview.
# It comes after npm.mk, whose files it bundles.

PLAYGROUND := $(BUILD)/playground.html
PLAYGROUND_PARTS := $(BUILD)/playground
PLAYGROUND_SOURCES := $(wildcard src/workbench/playground/*.* src/workbench/playground/tools/*.js) \
  templates/preview/session.js
PLAYGROUND_MANUAL := $(addprefix docs/,gallery.md language.md library.md shaders.md) \
  $(wildcard docs/examples/*.warp docs/examples/*.vert docs/images/*.png)
# CodeMirror and esbuild are pinned with the packages of the browser tests.
PLAYGROUND_PACKAGES := tests/browser/node_modules

.PHONY: playground
playground: $(PLAYGROUND)
	@echo "Open $< in a browser."

$(PLAYGROUND): $(PLAYGROUND_SOURCES) $(PLAYGROUND_MANUAL) $(addprefix $(PLAYGROUND_PARTS)/,tables.json frame.html) \
  $(NPM_FILES) $(NPM_LICENCES) tests/browser/package-lock.json \
  | $(if $(wildcard $(PLAYGROUND_PACKAGES)/@codemirror/view),,$(PLAYGROUND_PACKAGES)/.package-lock.json)
	node src/workbench/playground/tools/build.js $(PLAYGROUND_PACKAGES) $(NPM) $(PLAYGROUND_PARTS) $@

$(PLAYGROUND_PARTS)/tables.json: src/workbench/playground/tools/tables.c $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $(ALL_LDFLAGS) $^ $(LIBRARY_LIBS) -o $(@D)/tables
	$(@D)/tables >$@

# templates/preview/host.js says why it is this warp.
$(PLAYGROUND_PARTS)/frame.html: $(WARPC) src/workbench/playground.mk
	@mkdir -p $(@D)
	$(WARPC) -e 'uniform sampler2D map; offset = texture(map, uv).xyz;' -o $@

$(NPM_TARBALL): $(NPM)/playground.html

$(NPM)/playground.html: $(PLAYGROUND)
	$(copy)
