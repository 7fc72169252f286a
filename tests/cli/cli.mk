TEST_PACKAGES += bsdutils glslang-tools jq strace util-linux
