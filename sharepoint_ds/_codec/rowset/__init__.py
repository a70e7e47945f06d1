"""ADO rowsets: z:row elements and their XDR schema."""
