//! Tables, by CSS Tables 3.

mod columns;
mod rows;
