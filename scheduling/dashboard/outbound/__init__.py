"""The frame of the pages under "To customers", the same for every outbound model."""
