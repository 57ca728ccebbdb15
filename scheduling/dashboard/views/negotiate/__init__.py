"""The Negotiate page: setting a game up, playing it, and the debrief."""
