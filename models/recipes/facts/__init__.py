"""Real sentences labelled with the credit facts that they assert: how they were drawn, and how to load them."""
