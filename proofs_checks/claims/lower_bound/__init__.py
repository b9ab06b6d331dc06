"""The constructions behind the lower bounds. These claims build their own instances."""

NOT_ALL = "not the bound for all algorithms"
