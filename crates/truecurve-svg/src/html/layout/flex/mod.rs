//! Flex containers, by the algorithm of CSS Flexbox 1 section 9.
//!
//! Both axes are worked in the order of the items, and turned round at the end where the container is reversed.

mod align;
mod axes;
mod container;
mod item;
mod lengths;
