"""What a caller asks for, turned into CAML and QueryPackets."""
