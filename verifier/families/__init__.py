"""The constructions and adversaries of Besser and Werth."""
