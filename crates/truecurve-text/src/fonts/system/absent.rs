//! Stands in for the system's fonts where the feature `system-fonts` is off.

use super::face::Face;
use std::sync::Arc;

#[derive(Debug)]
pub(super) enum System {}

impl System {
    pub fn faces(&self) -> &[Arc<Face>] {
        match *self {}
    }

    pub fn ranks(&self) -> &[usize] {
        match *self {}
    }

    pub fn substitutes<'a>(&'a self, _family: &'a str, _language: &str) -> Vec<&'a str> {
        match *self {}
    }
}
