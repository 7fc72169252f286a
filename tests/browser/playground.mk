# What the playground's tests and checks need.

ifneq ($(filter %/playground.test.js %/firefox.test.js,$(BROWSER_TESTS)),)
test-browser: $(PLAYGROUND)
endif

.PHONY: lint-js-playground
lint-js: lint-js-playground

lint-js-playground: $(NODE_MODULES) $(SOURCE_PACKAGES)
	'$(NODE_BIN)/tsc' --project tests/browser/playground
