# `make vscode` builds the extension for VS Code, whose server is the npm package's command.
# It comes after npm.mk.

VSCODE := $(BUILD)/vscode
VSIX := $(PACKAGE_DIR)/warpc-$(VERSION).vsix
VSCODE_PACKAGES := src/vscode/node_modules/.package-lock.json

.PHONY: vscode
vscode: $(VSIX)
	@echo "Install it with: code --install-extension $<"

$(VSCODE_PACKAGES): src/vscode/package-lock.json | setup-node
	cd src/vscode && npm ci --ignore-scripts --no-audit --no-fund

$(VSIX): $(wildcard src/vscode/*.*) $(BUILD)/playground/tables.json $(NPM_FILES) $(NPM_LICENCES) $(VSCODE_PACKAGES)
	rm -rf $(VSCODE) && mkdir -p $(VSCODE)/server
	cp -R $(filter-out $(NPM)/runtime/% %.ts %.md,$(NPM_FILES)) $(NPM)/licences $(VSCODE)/server
	cp src/vscode/README.md src/vscode/language-configuration.json $(VSCODE)
	sed 's/"version": "0.0.0"/"version": "$(VERSION)"/' src/vscode/manifest.json >$(VSCODE)/package.json
	node src/vscode/grammar.js $(BUILD)/playground/tables.json >$(VSCODE)/grammar.json
	cp src/vscode/node_modules/vscode-languageclient/License.txt $(VSCODE)/server/licences/vscode-languageclient.txt
	esbuild src/vscode/extension.js --bundle --platform=node --external:vscode --log-level=warning \
	  --outfile=$(VSCODE)/extension.cjs
	cd $(VSCODE) && '$(abspath $(dir $(VSCODE_PACKAGES)))/.bin/vsce' package --no-dependencies --skip-license \
	  --allow-missing-repository --out '$(abspath $@)' </dev/null >../vsce.log 2>&1 || { cat ../vsce.log; exit 1; }
