//! What a caller of the library can count on.

mod building;
#[path = "../common/covering.rs"]
mod covering;
mod interior;
mod resolving;
mod solving;
