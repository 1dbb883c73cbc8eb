"""From files to recordings: the manifest, downloads, the recording type and the readers."""
