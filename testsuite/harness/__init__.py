"""What the end-to-end tests share: the program, an IPP client, servers, networks and documents."""
