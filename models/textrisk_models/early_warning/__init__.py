"""Early warning for banks: the selection of ratios, the logit and the two Cox models of Hayden and Bauer (2004)."""
