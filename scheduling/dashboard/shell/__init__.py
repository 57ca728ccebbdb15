"""What surrounds every page: navigation, the session's state, the address bar, the sidebar and Share."""
