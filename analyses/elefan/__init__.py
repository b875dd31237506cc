"""ELEFAN (Pauly and David 1981): the growth curve that passes through most peaks of a length table."""
