"""The version's one home. The build reads it here, so a checkout that was never installed knows it too."""

VERSION = "0.1.0"
