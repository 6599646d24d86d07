"""The privileged service of ribbon-printer-box. docs/box-service.md describes it."""
