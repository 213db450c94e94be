"""A hull between two bulkheads: its plating, frames and stringers as one model."""
