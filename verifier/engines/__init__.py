"""The finders. Untrusted: what they find goes through the checker."""
