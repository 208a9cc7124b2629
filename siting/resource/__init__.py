"""The wind resource: climates, Weibull fits, shear, air and the metrics made from them."""
