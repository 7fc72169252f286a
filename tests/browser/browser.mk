# The tests that need a browser, and the checks of the JavaScript.

BROWSER := tests/browser
NODE_MODULES := $(BROWSER)/node_modules/.package-lock.json
# To run only some: make test-browser BROWSER_TESTS=tests/browser/three.test.js
BROWSER_TESTS ?= $(sort $(wildcard $(BROWSER)/*.test.js))

.PHONY: test-browser lint-js lint-js-sources lint-js-outputs setup-browser setup-node

# Node.js often comes from elsewhere than Debian, so a working one is left alone.
setup-node:
	$(if $(shell command -v npm),,$(call install_packages,nodejs npm))

setup-browser: $(NODE_MODULES)
	$(if $(CHROMIUM),,$(call install_packages,chromium-headless-shell))
	$(call install_packages,spirv-cross godot3 xvfb xauth libgl1 libglx-mesa0)

$(NODE_MODULES): $(BROWSER)/package-lock.json | setup-node
	cd $(BROWSER) && npm ci --ignore-scripts --no-audit --no-fund

# One file at a time: each has a browser that renders in software on every core.
test-browser: $(WARPC) setup-browser
	BUILD='$(BUILD)' WARPC='$(WARPC)' node --test --test-concurrency=1 --test-reporter=spec $(BROWSER_TESTS)

NODE_BIN := $(abspath $(BROWSER)/node_modules/.bin)
ESLINT := '$(NODE_BIN)/eslint' --config '$(abspath $(BROWSER)/eslint.config.js)' --max-warnings 0
LINTED := $(BUILD)/lint-js
LINTED_WARP := docs/examples/twist.warp

lint-js: lint-js-sources lint-js-outputs

lint-js-sources: $(NODE_MODULES)
	$(ESLINT) .
	'$(NODE_BIN)/tsc' --project $(BROWSER)

# What ships. Its modules share a scope, and it may use only some of what each exports.
lint-js-outputs: $(addprefix $(LINTED)/,three.js tsl.js p5.js babylon.js sloped.js preview.js tsconfig.json) $(NODE_MODULES)
	cd $(LINTED) && $(ESLINT) --rule 'no-shadow: off' --rule 'no-unused-vars: off' .
	'$(NODE_BIN)/tsc' --project $(LINTED)

$(LINTED)/%.js: $(LINTED_WARP) $(WARPC) | $(LINTED)
	$(WARPC) $< -t $* -o $@

$(LINTED)/sloped.js: $(WARPC) | $(LINTED)
	$(WARPC) -e 'normal * uv.x' -t three -o $@

$(LINTED)/preview.js: $(LINTED_WARP) $(WARPC) | $(LINTED)
	$(WARPC) $< -o $(@D)/preview.html
	sed -e '1,/^<script type="module">$$/d' -e '/^<\/script>$$/,$$d' $(@D)/preview.html >$@
	grep -q '^openPage(' $@

# The script of a page has no JSDoc left.
$(LINTED)/tsconfig.json: $(BROWSER)/browser.mk | $(LINTED)
	printf '{ "extends": "%s", "include": ["*.js", "%s"], "exclude": ["preview.js"] }\n' \
	  '$(abspath $(BROWSER)/tsconfig.json)' '$(abspath $(BROWSER)/babylon.d.ts)' >$@

$(LINTED):
	@mkdir -p $@

# Times the JavaScript that fits slopes to a mesh, for docs/performance.md.
.PHONY: bench-slopes
bench-slopes: $(WARPC) $(NODE_MODULES)
	@BUILD='$(BUILD)' WARPC='$(WARPC)' node $(BROWSER)/slopes-bench.js

# Times rays, bake and point, for the same page.
.PHONY: bench-picking
bench-picking: $(WARPC) $(NODE_MODULES)
	@BUILD='$(BUILD)' WARPC='$(WARPC)' node $(BROWSER)/picking-bench.js
