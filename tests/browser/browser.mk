# The tests that need a browser, and the checks of the JavaScript.

BROWSER := tests/browser
NODE_MODULES := $(BROWSER)/node_modules/.package-lock.json
# To run only some: make test-browser BROWSER_TESTS=tests/browser/three.test.js
BROWSER_TESTS ?= $(sort $(wildcard $(BROWSER)/*.test.js))

.PHONY: test-browser lint-js setup-browser setup-node

# Node.js often comes from elsewhere than Debian, so a working one is left alone.
setup-node:
	$(if $(shell command -v npm),,$(call install_packages,nodejs npm))

setup-browser: $(NODE_MODULES)
	$(if $(CHROMIUM),,$(call install_packages,chromium))

$(NODE_MODULES): $(BROWSER)/package-lock.json | setup-node
	cd $(BROWSER) && npm ci --ignore-scripts --no-audit --no-fund

# One file at a time: each has a browser that renders in software on every core.
test-browser: $(WARPC) setup-browser
	BUILD='$(BUILD)' WARPC='$(WARPC)' node --test --test-concurrency=1 --test-reporter=spec $(BROWSER_TESTS)

lint-js: $(NODE_MODULES)
	$(BROWSER)/node_modules/.bin/eslint --config $(BROWSER)/eslint.config.js --max-warnings 0 .
	$(BROWSER)/node_modules/.bin/tsc --project $(BROWSER)
	$(BROWSER)/node_modules/.bin/tsc --project templates/preview
