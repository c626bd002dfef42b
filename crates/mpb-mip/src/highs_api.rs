//! What only HiGHS's C interface offers. All of the crate's `unsafe` is here.
#![allow(unsafe_code, reason = "the `highs` crate does not wrap callbacks")]

use highs::{HighsStatus, Model, SolvedModel};
use highs_sys as sys;
use std::ffi::{c_char, c_int, c_void};
use std::sync::Mutex;

/// What HiGHS tells an observer.
pub(crate) enum Event<'a> {
    /// The value of each column in a new best solution of a MIP.
    Solution(&'a [f64]),
    /// The lower bound of a MIP.
    Bound(f64),
    /// An LP has made some iterations.
    Iterations,
}

/// A parallel search may call back from several threads.
type Observer<'a> = Mutex<&'a mut (dyn FnMut(Event) -> bool + Send)>;

/// Solves `model`, calling `observe` as it goes. It stops soon after `observe` returns true.
pub(crate) fn run_observed(
    mut model: Model,
    mut observe: impl FnMut(Event) -> bool + Send,
) -> Result<SolvedModel, HighsStatus> {
    let observer: Observer = Mutex::new(&mut observe);
    let highs = model.as_mut_ptr();
    let data = (&raw const observer).cast_mut().cast();
    // SAFETY: `highs` is live, and `observer` outlives the run, after which it is unhooked.
    unsafe {
        sys::Highs_setCallback(highs, Some(call_observer), data);
        sys::Highs_startCallback(highs, sys::kHighsCallbackSimplexInterrupt);
        sys::Highs_startCallback(highs, sys::kHighsCallbackIpmInterrupt);
        sys::Highs_startCallback(highs, sys::kHighsCallbackMipInterrupt);
        sys::Highs_startCallback(highs, sys::kHighsCallbackMipImprovingSolution);
    }
    let mut solved = model.try_solve()?;
    // SAFETY: the pointer is live, and a null callback is HiGHS's way to have none.
    unsafe { sys::Highs_setCallback(solved.as_mut_ptr(), None, std::ptr::null_mut()) };
    Ok(solved)
}

unsafe extern "C" fn call_observer(
    kind: c_int,
    _message: *const c_char,
    output: *const sys::HighsCallbackDataOut,
    input: *mut sys::HighsCallbackDataIn,
    data: *mut c_void,
) {
    // SAFETY: `data` is the observer of `run_observed`, and HiGHS's pointers are null or valid.
    let (observer, output, input) =
        unsafe { (&*data.cast::<Observer>(), output.as_ref(), input.as_mut()) };
    let (Ok(mut observe), Some(output)) = (observer.lock(), output) else { return };
    if kind == sys::kHighsCallbackMipImprovingSolution {
        if !output.mip_solution.is_null() {
            let length = output.mip_solution_size as usize;
            // SAFETY: HiGHS passes that many values, and keeps them for the length of the call.
            observe(Event::Solution(unsafe {
                std::slice::from_raw_parts(output.mip_solution, length)
            }));
        }
    } else if let Some(input) = input {
        let is_mip = kind == sys::kHighsCallbackMipInterrupt;
        let event = if is_mip { Event::Bound(output.mip_dual_bound) } else { Event::Iterations };
        // The flag persists, so it is written on every call.
        input.user_interrupt = c_int::from(observe(event));
    }
}

/// The model in a `.mps` or `.lp` file, as HiGHS reads it.
#[cfg(test)]
pub(crate) fn read_model(path: &std::path::Path) -> Option<Model> {
    let mut model = highs::RowProblem::default().optimise(highs::Sense::Minimise);
    let path = std::ffi::CString::new(path.to_str()?).ok()?;
    // SAFETY: both pointers are live for the call.
    let status = unsafe { sys::Highs_readModel(model.as_mut_ptr(), path.as_ptr()) };
    (status != sys::STATUS_ERROR).then_some(model)
}
