"""What several types of element share: fields, correlations and gas dynamics."""
