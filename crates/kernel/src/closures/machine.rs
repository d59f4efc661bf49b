//! Runs a plan over columns of any length, a batch at a time.

use fearless_simd::{Level, dispatch};
use fluxwright_graph::Program;

use super::ops::{self, Block, Closure, Cursor, LANES};
use super::plan::{Plan, Register};

/// Points in a batch: a whole chunk of the solver's faces. More calls cost more than leaving the first-level
/// cache does.
const BATCH: usize = 520;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Batch([f64; BATCH]);

pub(super) struct Machine {
    closures: Vec<Closure>,
    /// Space for every register. Inputs and outputs use theirs only for a ragged tail.
    storage: Vec<Batch>,
    cursors: Vec<Cursor>,
    /// A register, and the column that it stands for.
    inputs: Vec<(usize, usize)>,
    outputs: Vec<(usize, usize)>,
    own: Vec<usize>,
}

// SAFETY: the cursors are set anew by every `run` before they are read, so they tie it to no thread.
unsafe impl Send for Machine {}

impl Machine {
    pub fn new(program: &Program, uniforms: &[f64]) -> Self {
        let Plan { registers, instructions } = Plan::new(program, uniforms);
        let mut machine = Self {
            closures: dispatch!(Level::new(), simd => instructions.iter().map(|&step| ops::closure(simd, step)).collect()),
            storage: vec![Batch([0.0; BATCH]); registers.len()],
            cursors: vec![Cursor { start: std::ptr::null_mut(), stride: 1 }; registers.len()],
            inputs: Vec::new(),
            outputs: Vec::new(),
            own: Vec::new(),
        };
        for (index, register) in registers.into_iter().enumerate() {
            match register {
                Register::Input(column) => machine.inputs.push((index, column)),
                Register::Output(column) => machine.outputs.push((index, column)),
                Register::Scratch => machine.own.push(index),
                Register::Constant(value) => {
                    machine.storage[index].0.fill(value);
                    machine.cursors[index].stride = 0;
                    machine.own.push(index);
                }
            }
        }
        machine
    }

    /// An input past the last column is `beyond` everywhere.
    pub fn run(&mut self, inputs: &[&[f64]], beyond: f64, outputs: &mut [&mut [f64]]) {
        let length = outputs[0].len();
        let whole = length - length % LANES;
        for &(register, _) in self.inputs.iter().filter(|(_, column)| *column >= inputs.len()) {
            self.storage[register].0.fill(beyond);
        }
        for start in (0..whole).step_by(BATCH) {
            let batch = start..whole.min(start + BATCH);
            let storage = self.storage.as_mut_ptr();
            for &(register, column) in &self.inputs {
                let place =
                    inputs.get(column).map(|input| input[batch.clone()].as_ptr().cast_mut().cast::<Block>());
                self.cursors[register].start = place.unwrap_or(storage.wrapping_add(register).cast());
            }
            for &(register, column) in &self.outputs {
                self.cursors[register].start = outputs[column][batch.clone()].as_mut_ptr().cast();
            }
            for &register in &self.own {
                self.cursors[register].start = storage.wrapping_add(register).cast();
            }
            // SAFETY: each cursor has just been pointed at `batch.len()` values or at a whole `Batch`. The
            // outputs are distinct exclusive slices, and a plan never writes to an input.
            unsafe { self.execute(batch.len() / LANES) };
        }
        if whole < length {
            self.run_tail(inputs, outputs, whole);
        }
    }

    fn run_tail(&mut self, inputs: &[&[f64]], outputs: &mut [&mut [f64]], start: usize) {
        let length = outputs[0].len() - start;
        for &(register, column) in self.inputs.iter().filter(|(_, column)| *column < inputs.len()) {
            self.storage[register].0[..length].copy_from_slice(&inputs[column][start..]);
        }
        let storage = self.storage.as_mut_ptr();
        for (register, cursor) in self.cursors.iter_mut().enumerate() {
            cursor.start = storage.wrapping_add(register).cast();
        }
        // SAFETY: each cursor points at its own `Batch`, which is longer than one block.
        unsafe { self.execute(1) };
        for &(register, column) in &self.outputs {
            outputs[column][start..].copy_from_slice(&self.storage[register].0[..length]);
        }
    }

    /// # Safety
    /// Every cursor must point at `blocks` blocks, and those that the plan writes must overlap no other.
    unsafe fn execute(&self, blocks: usize) {
        // SAFETY: the caller promises what `Bank::new` asks for.
        let bank = unsafe { ops::Bank::new(&self.cursors, blocks) };
        self.closures.iter().for_each(|closure| closure(&bank));
    }
}
