# Draws the pictures of docs/gallery.md with the preview page. They are committed.

.PHONY: gallery

gallery: $(WARPC) setup-browser
	$(call install_packages,glmark2-data pngquant)
	BUILD='$(BUILD)' WARPC='$(WARPC)' node tests/browser/gallery.js
