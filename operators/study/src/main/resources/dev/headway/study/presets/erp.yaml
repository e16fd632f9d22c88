shape: epoch
