# Bundles the JavaScript that the compiler writes into modules and pages. esbuild needs no Node.

ENGINES := three tsl babylon p5
RUNTIME := $(GENERATED)/runtime
RUNTIME_SOURCES := $(wildcard src/runtime/*/*.js) $(RUNTIME)/generated.js
BUNDLES := $(addprefix $(RUNTIME)/,$(ENGINES:=.js) $(ENGINES:=-draw.js) preview.js)

BUNDLE = $(call require,esbuild,esbuild); esbuild --bundle --log-level=warning --target=es2022 \
  --alias:generated=$(abspath $(RUNTIME))/generated.js --loader:.glsl=text --charset=utf8
# The script declares one name, `runtime`.
BUNDLE_AS_SCRIPT = $(BUNDLE) --minify --format=iife --global-name=runtime $< --outfile=$@

$(GENERATED)/bundled.c: src/support/embed.sh $(BUNDLES)
	@sh $< bundled_files $(RUNTIME) $(BUNDLES) >$@

$(RUNTIME): | $(GENERATED)
	@mkdir -p $@

# The archive of `make dist` comes with the bundles.
ifneq ($(wildcard src/runtime/bundles),)
$(BUNDLES): $(RUNTIME)/%: src/runtime/bundles/% | $(RUNTIME)
	cp $< $@
else
$(ENGINES:%=$(RUNTIME)/%.js): $(RUNTIME)/%.js: src/runtime/%/index.js $(RUNTIME_SOURCES)
	@$(BUNDLE_AS_SCRIPT)

$(ENGINES:%=$(RUNTIME)/%-draw.js): $(RUNTIME)/%-draw.js: src/runtime/%/draw.js $(RUNTIME_SOURCES)
	@$(BUNDLE_AS_SCRIPT)

$(RUNTIME)/preview.js: src/workbench/preview/host.js $(wildcard src/workbench/preview/* src/runtime/mesh/*.js) | $(RUNTIME)
	@$(BUNDLE_AS_SCRIPT)
endif

# Part of the runtime is written in the warp language, so a warpc with no bundles comes first.
# To cross-compile, set BOOTSTRAP to a warpc that runs here.
BOOTSTRAP ?= $(GENERATED)/warpc-bootstrap

$(GENERATED)/warpc-bootstrap: $(CLI_OBJECTS) $(filter-out %/bundled.o,$(LIBRARY_OBJECTS)) $(GENERATED)/unbundled.o
	$(CC) $(ALL_LDFLAGS) $^ $(LIBRARY_LIBS) -o $@

$(GENERATED)/unbundled.c: src/support/embed.sh | $(GENERATED)
	@sh $< bundled_files . >$@

# Most changes to the compiler leave this as it was, and then the bundles stay too.
$(RUNTIME)/generated.js: $(RUNTIME)/generated.new
	@cmp -s $< $@ || cp $< $@

$(RUNTIME)/generated.new: src/runtime/generate.sh $(wildcard src/runtime/*/*.glsl) src/runtime/mesh/skin.warp \
    $(BOOTSTRAP) | $(RUNTIME)
	@sh $< $(BOOTSTRAP) >$@
