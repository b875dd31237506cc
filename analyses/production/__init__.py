"""Surplus production: what a series of catch and effort says about MSY and the stock's size."""
