"""matchproof: worst cases of greedy matching rules, with certificates."""
