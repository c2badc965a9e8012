//! Native memory that lives as long as a JavaScript object does.
//!
//! Node runs finalizers only when the event loop turns, so a plain loop that makes canvases would never free one.
//! A weak reference, though, is emptied by the collection itself. So values live in a table beside weak references
//! to their objects, V8 is told their sizes, and the table is swept as they grow.
#![allow(unsafe_code, reason = "napi-rs has no weak reference that does not wait for a finalizer")]

use napi::{Env, Result, check_status, sys};
use std::any::Any;
use std::cell::RefCell;
use std::collections::HashMap;
use std::ptr::null_mut;
use std::rc::{Rc, Weak};

/// The table is swept each time that its values have grown by this much, and by [`SWEEP_BYTES_PER_ENTRY`] for each.
const SWEEP_BYTES: usize = 8 << 20;
const SWEEP_BYTES_PER_ENTRY: usize = 256;

thread_local! {
    static TABLE: RefCell<Table> = RefCell::default();
}

#[derive(Default)]
struct Table {
    entries: HashMap<u64, Entry>,
    next_key: u64,
    growth: usize,
}

struct Entry {
    _value: Rc<dyn Any>,
    env: Env,
    /// Null until the object has been made.
    object: sys::napi_ref,
    /// What V8 has been told.
    bytes: usize,
}

/// A value in the table. Its object's finalizer must call [`release`](Self::release).
pub(super) struct Held<T> {
    value: Weak<T>,
    key: u64,
}

impl<T: 'static> Held<T> {
    pub fn new(env: &Env, value: T) -> Self {
        let value = Rc::new(value);
        TABLE.with_borrow_mut(|table| {
            table.next_key += 1;
            let held = Self { value: Rc::downgrade(&value), key: table.next_key };
            table.entries.insert(held.key, Entry { _value: value, env: *env, object: null_mut(), bytes: 0 });
            held
        })
    }

    /// Lets the value go once `object` has been collected.
    pub fn tie_to(&self, env: &Env, object: sys::napi_value) -> Result<()> {
        let mut reference = null_mut();
        // SAFETY: `object` is a live value of `env`, on its thread.
        check_status!(unsafe { sys::napi_create_reference(env.raw(), object, 0, &raw mut reference) })?;
        TABLE.with_borrow_mut(|table| {
            _ = table.entries.entry(self.key).and_modify(|it| it.object = reference)
        });
        Ok(())
    }

    pub fn get(&self) -> Result<Rc<T>> {
        self.value.upgrade().ok_or_else(|| super::thrown("the canvas or image has been released"))
    }

    /// Tells V8 how much the value holds now.
    pub fn weigh(&self, env: &Env, bytes: usize) -> Result<()> {
        let before = TABLE.with_borrow_mut(|table| {
            let before =
                table.entries.get_mut(&self.key).map_or(bytes, |it| std::mem::replace(&mut it.bytes, bytes));
            table.growth += bytes.saturating_sub(before);
            if table.growth > SWEEP_BYTES + SWEEP_BYTES_PER_ENTRY * table.entries.len() {
                table.growth = 0;
                table
                    .entries
                    .extract_if(|_, entry| entry.is_collected())
                    .for_each(|(_, entry)| entry.release());
            }
            before
        });
        if bytes != before {
            env.adjust_external_memory(bytes as i64 - before as i64)?;
        }
        Ok(())
    }

    pub fn release(&self) {
        if let Ok(Some(entry)) = TABLE.try_with(|table| table.borrow_mut().entries.remove(&self.key)) {
            entry.release();
        }
    }
}

impl Entry {
    fn is_collected(&self) -> bool {
        if self.object.is_null() {
            return false;
        }
        let mut object = null_mut();
        // SAFETY: An entry is removed by its object's finalizer at the latest, so its `env` and reference are live.
        let status = unsafe { sys::napi_get_reference_value(self.env.raw(), self.object, &raw mut object) };
        status == sys::Status::napi_ok && object.is_null()
    }

    fn release(self) {
        if !self.object.is_null() {
            // SAFETY: As in `is_collected`, and the entry that owned the reference ends here.
            unsafe { sys::napi_delete_reference(self.env.raw(), self.object) };
        }
        _ = self.env.adjust_external_memory(-(self.bytes as i64));
    }
}
