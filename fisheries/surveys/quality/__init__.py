"""The checks that raise doubts about fish and surveys. Frames in, doubts out; nothing is stored here."""
