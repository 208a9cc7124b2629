"""From a climate and a turbine to energy."""
