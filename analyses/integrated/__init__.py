"""Growth, recruitment, selection and total mortality, fitted to length samples in one likelihood."""
