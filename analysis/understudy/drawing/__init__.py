"""What all figures share: the style, panels, axes and labels."""
