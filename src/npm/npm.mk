# `make npm` builds the npm package, $(NPM_TARBALL), by way of the folder $(NPM).
# To ship one more file, give $(NPM)/NAME a rule, and add it to what $(NPM_TARBALL) depends on.

NPM := $(BUILD)/npm
PACKAGE_DIR ?= $(BUILD)
NPM_TARBALL := $(PACKAGE_DIR)/warpc-$(VERSION).tgz
NPM_SOURCES := $(filter-out %/declare.js,$(wildcard $(addprefix src/npm/*,.js .d.ts .md)))
# All that `import 'warpc'` needs.
NPM_FILES := $(NPM_SOURCES:src/npm/%=$(NPM)/%) $(addprefix $(NPM)/,package.json warpc.js warpc.wasm) \
  $(NPM)/runtime/mesh.js $(ENGINES:%=$(NPM)/runtime/%.js)

# The terms of other people's code in warpc.wasm and warpc.js.
SYSTEM_DOCS ?= /usr/share/doc
NPM_LICENCES := $(addprefix $(NPM)/licences/,glslang.txt emscripten.txt cjson.txt utf8proc.txt libstb-dev.txt \
  draco.txt meshoptimizer.txt)

.PHONY: npm
npm: $(NPM_TARBALL)

# A package is a tar file of the folder `package`. Listing its files leaves out any stale ones.
$(NPM_TARBALL): $(NPM_FILES) $(NPM_LICENCES) $(NPM)/client.d.ts $(addprefix $(NPM)/,$(wildcard docs/*.md))
	@mkdir -p $(@D)
	tar -czf $@ -C $(NPM) --transform 's,^,package/,' --owner=0 --group=0 --numeric-owner \
	  --mode=u=rwX,go=rX $(sort $(patsubst $(NPM)/%,%,$(filter $(NPM)/%,$^) $(shell find $(NPM)/types -name '*.d.ts')))

copy = @mkdir -p $(@D) && cp $< $@

$(NPM)/package.json: src/npm/package.json Makefile
	@mkdir -p $(@D)
	sed 's/"version": "0.0.0"/"version": "$(VERSION)"/' $< >$@

$(NPM)/warpc.wasm: $(BUILD)/wasm/warpc.wasm
	$(copy)

$(NPM)/warpc.js: $(BUILD)/wasm/warpc.wasm
	@mkdir -p $(@D) && cp $(<D)/warpc.js $@

SOURCE_PACKAGES := src/node_modules/.package-lock.json

$(SOURCE_PACKAGES): src/package-lock.json | setup-node
	cd src && npm ci --ignore-scripts --no-audit --no-fund

# Node.js often comes from elsewhere than Debian, so a working one is left alone.
.PHONY: setup-node
setup-node:
	$(if $(shell command -v npm),,$(call install_packages,nodejs npm))

# With $(NPM)/types.
$(NPM)/client.d.ts: src/npm/declare.js src/npm/query.js $(RUNTIME_SOURCES) $(SOURCE_PACKAGES)
	rm -rf $(NPM)/types
	node $< $(NPM)

$(NPM)/docs/%: docs/%
	$(copy)

# Each is one module, from which an application's bundler takes the parts that its warps name.
$(NPM)/runtime/%.js: src/runtime/%/index.js $(RUNTIME_SOURCES)
	@$(BUNDLE) --format=esm $< --outfile=$@

$(NPM)/licences/glslang.txt: $(BUILD)/wasm/warpc.wasm
	@mkdir -p $(@D) && cp $(GLSLANG_SOURCE)/LICENSE.txt $@

$(NPM)/licences/cjson.txt: $(BUILD)/wasm/warpc.wasm
	@mkdir -p $(@D) && cp $(CJSON_SOURCE)/LICENSE $@

$(NPM)/licences/utf8proc.txt: $(BUILD)/wasm/warpc.wasm
	@mkdir -p $(@D) && cp $(UTF8PROC_SOURCE)/LICENSE.md $@

$(NPM)/licences/draco.txt: $(BUILD)/wasm/warpc.wasm
	@mkdir -p $(@D) && cp $(DRACO_SOURCE)/LICENSE $@

$(NPM)/licences/meshoptimizer.txt: $(BUILD)/wasm/warpc.wasm
	@mkdir -p $(@D) && cp $(MESHOPT_SOURCE)/LICENSE.md $@

$(NPM)/licences/%.txt: $(BUILD)/wasm/warpc.wasm
	@mkdir -p $(@D) && cp $(SYSTEM_DOCS)/$*/copyright $@

$(NPM)/%: src/npm/%
	$(copy)
