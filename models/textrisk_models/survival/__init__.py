"""Time to default: the Cox and Weibull models, their checks, and the PD curves that they give. Time is in years."""
