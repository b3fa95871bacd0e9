"""Is this certificate true? Trusted, exact, and built on core alone."""
